package mipfile

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type lpKind int

// The kinds of token. Those from lpMinimize on start a section or end the file.
const (
	lpName lpKind = iota
	lpLabel
	lpNumber
	lpSign
	lpCompare
	lpOther
	lpMinimize
	lpMaximize
	lpRows
	lpBounds
	lpGenerals
	lpBinaries
	lpUnsupported
	lpEnd
	lpNothing
)

type lpToken struct {
	kind lpKind
	// text is "<", ">" or "=" for a comparison, and lacks the colon for a label.
	text string
	// start is the token's offset in the file.
	start, line int
	// first says that the token starts its line, and spaced that a blank or a
	// comment stands right before it on that line.
	first, spaced bool
}

func (t lpToken) isInfinity() bool {
	return t.kind == lpName && (strings.EqualFold(t.text, "inf") || strings.EqualFold(t.text, "infinity"))
}

// lpScanner splits a file into tokens, of which none is a heading yet. A copy
// of it goes on independently, which is how to look ahead.
type lpScanner struct {
	text string
	at   int
	// breaks counts the line ends so far, and lastLine is that of the last token.
	breaks, lastLine int
}

// scan returns the next token; at the end, one of kind lpNothing.
func (s *lpScanner) scan() lpToken {
	token := lpToken{spaced: s.skipBlanks()}
	token.start, token.line = s.at, s.breaks+1
	token.first, s.lastLine = token.line > s.lastLine, token.line
	if s.at == len(s.text) {
		if strings.HasSuffix(s.text, "\n") {
			token.line--
		}
		token.kind, token.first = lpNothing, true
		return token
	}
	var length int
	token.kind, token.text, length = nextLPToken(s.text[s.at:], token.first)
	s.at += length
	return token
}

// skipBlanks passes blanks, line ends and comments. It stops at a comment that
// is never closed.
func (s *lpScanner) skipBlanks() (spaced bool) {
	for s.at < len(s.text) {
		rest, length := s.text[s.at:], 1
		switch c := rest[0]; {
		case c == '\n':
			s.breaks++
		case c == ' ' || ('\t' <= c && c <= '\r'):
		case c == '\\':
			comment, _, _ := strings.Cut(rest, "\n")
			length = len(comment)
		case strings.HasPrefix(rest, "\u00a0"):
			length = len("\u00a0")
		case strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				return spaced
			}
			s.breaks, length = s.breaks+strings.Count(comment, "\n"), len(comment)+len("/**/")
		default:
			return spaced
		}
		s.at, spaced = s.at+length, rest[0] != '\n'
	}
	return spaced
}

// nextLPToken returns the token at the start of rest, and the bytes that it takes.
func nextLPToken(rest string, first bool) (kind lpKind, text string, length int) {
	switch c := rest[0]; {
	case strings.HasPrefix(rest, "/*"): // never closed
		return lpOther, rest[:2], len(rest)
	case strings.HasPrefix(rest, "->"):
		return lpOther, rest[:2], 2
	case c == '+' || c == '-':
		return lpSign, rest[:1], 1
	case strings.HasPrefix(rest, "=<") || strings.HasPrefix(rest, "=>"):
		return lpCompare, rest[1:2], 2
	case c == '<' || c == '>' || c == '=':
		return lpCompare, rest[:1], len(rest) - len(strings.TrimPrefix(rest[1:], "="))
	}
	if first { // a row's name may hold anything, if it stands apart
		if word := wordAt(rest); len(word) > 1 && strings.HasSuffix(word, ":") && !strings.ContainsAny(word, `\=`) {
			return lpLabel, word[:len(word)-1], len(word)
		} else if strings.EqualFold(word, "semi-continuous") {
			return lpName, word, len(word)
		}
	}
	end := lpNameLength(rest)
	if end == 0 || rest[0] == '[' {
		return lpOther, rest[:1], 1
	}
	if after, ok := strings.CutPrefix(strings.TrimLeft(rest[end:], " \t"), ":"); ok {
		return lpLabel, rest[:end], len(rest) - len(after)
	}
	if !startsNumber(rest) {
		return lpName, rest[:end], end
	}
	if digits := lpNumberLength(rest); digits > 0 {
		return lpNumber, rest[:digits], digits
	}
	return lpOther, rest[:end], end
}

// wordAt returns the start of text, up to the first blank.
func wordAt(text string) string {
	for at := range len(text) {
		if text[at] <= ' ' {
			return text[:at]
		}
	}
	return text
}

// startsNumber reports whether text starts with a digit, or with a point that no
// letter follows.
func startsNumber(text string) bool {
	after, hasPoint := strings.CutPrefix(text, ".")
	next, _ := utf8.DecodeRuneInString(after)
	return isDigit(text[0]) || (hasPoint && !unicode.IsLetter(next))
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// lpNumberLength returns the length of the number at the start of text, or 0.
func lpNumberLength(text string) int {
	digitsFrom := func(at int) int {
		for at < len(text) && isDigit(text[at]) {
			at++
		}
		return at
	}
	end := digitsFrom(0)
	if strings.HasPrefix(text[end:], ".") {
		end = digitsFrom(end + 1)
	}
	if text[:end] == "." {
		return 0
	}
	if at := end + 1; at < len(text) && (text[end] == 'e' || text[end] == 'E') {
		if text[at] == '+' || text[at] == '-' {
			at++
		}
		if after := digitsFrom(at); after > at {
			return after
		}
	}
	return end
}
