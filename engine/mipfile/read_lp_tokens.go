package mipfile

import (
	"regexp"
	"strings"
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

var lpKeywords = map[string]lpKind{
	"min": lpMinimize, "minimize": lpMinimize, "minimise": lpMinimize, "minimum": lpMinimize,
	"max": lpMaximize, "maximize": lpMaximize, "maximise": lpMaximize, "maximum": lpMaximize,
	"subject to": lpRows, "such that": lpRows, "st": lpRows, "st.": lpRows, "s.t.": lpRows,
	"bound": lpBounds, "bounds": lpBounds, "end": lpEnd,
	"gen": lpGenerals, "general": lpGenerals, "generals": lpGenerals,
	"int": lpGenerals, "integer": lpGenerals, "integers": lpGenerals,
	"bin": lpBinaries, "binary": lpBinaries, "binaries": lpBinaries,
	"semi": lpUnsupported, "semis": lpUnsupported, "semi-continuous": lpUnsupported, "sos": lpUnsupported,
	"lazy constraints": lpUnsupported, "user cuts": lpUnsupported, "general constraints": lpUnsupported,
	"pwlobj": lpUnsupported,
}

type lpToken struct {
	kind lpKind
	// text is "<", ">" or "=" for a comparison, and lacks the colon for a label.
	text string
	line int
}

var lpNumberPattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`)

// lpTokens splits the text; the last token is of kind lpNothing.
func lpTokens(text string) (tokens []lpToken) {
	number := 0
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, `\`)
		for first := true; ; first = false {
			if line = strings.TrimSpace(line); line == "" {
				break
			}
			token, rest := nextLPToken(line)
			if first && (token.kind == lpName || token.kind == lpLabel) {
				token, rest = asLPKeyword(line, token, rest)
			}
			token.line = number
			tokens, line = append(tokens, token), rest
		}
	}
	return append(tokens, lpToken{lpNothing, "the end of the file", number})
}

// asLPKeyword turns the first token of a line into a keyword, if it is one. A
// name that is being compared or declared free is a column's.
func asLPKeyword(line string, token lpToken, rest string) (lpToken, string) {
	words := strings.Fields(strings.ToLower(line[:min(len(line), 80)]))
	for count := min(2, len(words)); count > 0; count-- {
		keyword := strings.Join(words[:count], " ")
		kind, ok := lpKeywords[strings.TrimSuffix(keyword, ":")]
		if !ok || (count == 1 && token.kind == lpLabel) {
			continue
		}
		if len(words) > count && (strings.ContainsAny(words[count][:1], "<>=") || words[count] == "free") {
			break
		}
		spelled := strings.Fields(line)[:count]
		for _, word := range spelled {
			_, line, _ = strings.Cut(line, word)
		}
		return lpToken{kind: kind, text: strings.Join(spelled, " ")}, line
	}
	return token, rest
}

func nextLPToken(line string) (token lpToken, rest string) {
	switch c := line[0]; {
	case strings.HasPrefix(line, "->"):
		return lpToken{kind: lpOther, text: "->"}, line[2:]
	case c == '+' || c == '-':
		return lpToken{kind: lpSign, text: line[:1]}, line[1:]
	case c == '<' || c == '>':
		return lpToken{kind: lpCompare, text: line[:1]}, strings.TrimPrefix(line[1:], "=")
	case strings.HasPrefix(line, "=<") || strings.HasPrefix(line, "=>"):
		return lpToken{kind: lpCompare, text: line[1:2]}, line[2:]
	case c == '=':
		return lpToken{kind: lpCompare, text: "="}, strings.TrimPrefix(line[1:], "=")
	}
	end := strings.IndexFunc(line, func(r rune) bool { return r <= ' ' || strings.ContainsRune("+-<>=:*^", r) })
	if end < 0 {
		end = len(line)
	}
	if end == 0 || line[0] == '[' {
		return lpToken{kind: lpOther, text: line[:1]}, line[1:]
	}
	if rest, ok := strings.CutPrefix(strings.TrimLeft(line[end:], " \t"), ":"); ok {
		return lpToken{kind: lpLabel, text: line[:end]}, rest
	}
	if strings.EqualFold(line[:end], "inf") || strings.EqualFold(line[:end], "infinity") {
		return lpToken{kind: lpNumber, text: line[:end]}, line[end:]
	}
	if line[0] != '.' && (line[0] < '0' || line[0] > '9') {
		return lpToken{kind: lpName, text: line[:end]}, line[end:]
	}
	if number := lpNumberPattern.FindString(line); number != "" {
		return lpToken{kind: lpNumber, text: number}, line[len(number):]
	}
	return lpToken{kind: lpOther, text: line[:end]}, line[end:]
}
