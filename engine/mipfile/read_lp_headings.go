package mipfile

import (
	"fmt"
	"slices"
	"strings"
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

// maxLPHeadings keeps a file of nothing but keywords from filling the memory.
const maxLPHeadings = 1 << 18

// lpHeading is a keyword at the start of a line. It starts a section, unless it
// turns out to be a column's name.
type lpHeading struct {
	lpToken
	end  int
	next lpToken
}

// lpLayout is what a file shows of its keywords.
type lpLayout struct {
	dialect  lpDialect
	keywords []lpHeading
	// columns holds the words that start a keyword, and that stand somewhere
	// where only a column can.
	columns map[string]bool
	// atMargin holds the kinds that have a keyword which is not indented, and
	// ragged says that a heading is.
	atMargin map[lpKind]bool
	ragged   bool
	seen     map[lpKind]bool
}

// findLPHeadings tells the headings of a file from columns that are spelled like
// them, such as gen, bin and end. It refuses a file that leaves this open.
func findLPHeadings(text string, dialect lpDialect, notes *notices) (headings []lpHeading, _ *ParseError) {
	l := lpLayout{dialect: dialect, columns: map[string]bool{}, atMargin: map[lpKind]bool{}, seen: map[lpKind]bool{}}
	if failure := l.survey(text); failure != nil {
		return nil, failure
	}
	for _, keyword := range l.keywords {
		isHeading, err := l.isHeading(keyword, notes)
		if err != nil {
			return nil, &ParseError{Line: keyword.line, Cause: err}
		}
		if isHeading {
			headings, l.seen[keyword.kind] = append(headings, keyword), true
			l.ragged = l.ragged || keyword.spaced
		}
	}
	return headings, nil
}

func (l *lpLayout) survey(text string) *ParseError {
	scanner := lpScanner{text: text}
	for previous, token := (lpToken{}), scanner.scan(); token.kind != lpNothing; previous, token = token, scanner.scan() {
		if token.kind != lpName || !startsKeyword(token.text) {
			continue
		}
		keyword, ok := asLPKeyword(token, scanner)
		if !ok || previous.kind == lpSign {
			l.columns[token.text] = true
			continue
		}
		if l.keywords = append(l.keywords, keyword); len(l.keywords) > maxLPHeadings {
			return &ParseError{Line: token.line, Cause: fmt.Errorf("over %d lines start with a keyword", maxLPHeadings)}
		}
		l.atMargin[keyword.kind] = l.atMargin[keyword.kind] || !keyword.spaced
	}
	return nil
}

func startsKeyword(word string) bool {
	if len(word) > len("semi-continuous") || strings.IndexByte("begilmpsu", word[0]|0x20) < 0 {
		return false
	}
	word = strings.ToLower(word)
	_, ok := lpKeywords[word]
	return ok || word == "subject" || word == "such" || word == "lazy" || word == "user"
}

// asLPKeyword reads a keyword of one or two words from a token and the scanner
// after it. What is being compared, added to or declared free is a column.
func asLPKeyword(token lpToken, scanner lpScanner) (keyword lpHeading, ok bool) {
	if !token.first {
		return keyword, false
	}
	keyword = lpHeading{lpToken: token, end: scanner.at}
	keyword.next = scanner.scan()
	pair := token.text + " " + keyword.next.text
	if keyword.kind, ok = lpKeywords[strings.ToLower(pair)]; ok && !keyword.next.first {
		keyword.text, keyword.end = pair, scanner.at
		keyword.next = scanner.scan()
	} else {
		keyword.kind, ok = lpKeywords[strings.ToLower(token.text)]
	}
	if next := keyword.next; !next.first {
		ok = ok && next.kind != lpCompare && !strings.EqualFold(next.text, "free") && (next.kind != lpSign || keyword.kind <= lpBounds)
	}
	return keyword, ok
}

func (l *lpLayout) isHeading(keyword lpHeading, notes *notices) (bool, error) {
	word, next := wordAt(keyword.text), keyword.next
	isPair, inset := word != keyword.text, keyword.spaced && !l.ragged
	switch {
	case len(l.seen) == 0, keyword.kind == lpEnd && next.kind == lpNothing, isPair && !keyword.spaced && !l.seen[keyword.kind]:
		return true, nil
	case keyword.kind == lpRows && l.seen[lpRows] && next.kind == lpSign && !next.first:
		return false, nil
	case !l.columns[word]:
		return l.isHeadingOrUnused(keyword, notes), nil
	case inset, keyword.kind == lpEnd, keyword.kind <= lpMaximize:
		return false, nil
	case keyword.spaced:
	case l.dialect.indents:
		return true, nil
	case l.dialect.headings != nil && !slices.Contains(l.dialect.headings, keyword.text):
		return false, nil
	case next.first && next.spaced:
		notes.addf(keyword.line, "%q is read as a heading, not as the column of that name", keyword.text)
		return true, nil
	}
	return false, fmt.Errorf("%q is both a column and the start of a section: rename the column, or indent all but the headings", word)
}

// isHeadingOrUnused judges a keyword that is a column nowhere else. If it alone
// is indented, it may be one that has no entries.
func (l *lpLayout) isHeadingOrUnused(keyword lpHeading, notes *notices) bool {
	if !keyword.spaced || l.ragged || wordAt(keyword.text) != keyword.text {
		return true
	}
	if l.atMargin[keyword.kind] || l.dialect.indents {
		notes.addf(keyword.line, "%q is indented, and so is read as a column, not as a heading", keyword.text)
		return false
	}
	if keyword.kind > lpBounds || l.seen[lpGenerals] || l.seen[lpBinaries] {
		notes.addf(keyword.line, "%q is read as a heading, although it is indented; if it is a column, rename it", keyword.text)
	}
	return true
}
