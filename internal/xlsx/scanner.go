package xlsx

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// These limits are far above a spreadsheet program's, and bound the memory that
// a small archive can claim.
const (
	maxNesting = 100
	maxToken   = 4 << 20
	// maxEntries is for the lists of sheets, names, links, styles and merged cells.
	maxEntries = 1 << 20
)

// scanner walks through the XML of a part. It stops at the first fault.
type scanner struct {
	decoder *xml.Decoder
	source  io.LimitedReader
	// open has the elements that were started and not ended.
	open       []xml.Name
	attributes []xml.Attr
	err        error
}

// scan calls visit for each child of a part's root, and reads the part to its
// end, so that no damage goes unseen.
func (a archive) scan(part, root string, visit func(*scanner)) error {
	member := a.parts[part]
	if member == nil {
		return damaged("%.60s is missing", part)
	}
	content, err := member.Open()
	if err != nil {
		return damaged("%.60s: %w", part, err)
	}
	defer content.Close() //nolint:errcheck // it was only read
	s := &scanner{source: io.LimitedReader{R: transform.NewReader(content, unicode.BOMOverride(transform.Nop))}}
	s.decoder = xml.NewDecoder(&s.source)
	s.decoder.CharsetReader = decodeCharset
	roots := 0
	for name := range s.children() {
		if roots++; roots > 1 || name != root {
			s.failf("<%.30s> is out of place", name)
		}
		for range s.children() {
			visit(s)
		}
	}
	var syntax *xml.SyntaxError
	switch {
	case s.source.N <= 0:
		return damaged("%.60s has a tag or a text of over %d MB", part, maxToken>>20)
	case errors.Is(s.err, io.EOF) && roots > 0 && len(s.open) == 0:
		return nil
	case errors.Is(s.err, io.EOF), errors.As(s.err, &syntax) && strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return damaged("%.60s is cut off", part)
	}
	return damaged("%.60s: %.200s", part, s.err.Error())
}

func decodeCharset(label string, source io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(label), "utf-16") { // its byte-order mark has seen to that
		return source, nil
	}
	encoding, err := htmlindex.Get(label)
	if err != nil {
		return nil, err
	}
	return encoding.NewDecoder().Reader(source), nil
}

func (s *scanner) failf(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf(format, args...)
	}
}

func (s *scanner) hasRoom(entries int) bool {
	if entries >= maxEntries {
		s.failf("it lists more than %d entries", maxEntries)
	}
	return s.err == nil
}

// next reads a token, and returns nil after a fault. Matching the tags here is
// faster than Decoder.Token, which also resolves name spaces.
func (s *scanner) next() (token xml.Token) {
	if s.err != nil {
		return nil
	}
	s.source.N = maxToken
	token, s.err = s.decoder.RawToken()
	switch t := token.(type) {
	case xml.StartElement:
		if s.open, s.attributes = append(s.open, t.Name), t.Attr; len(s.open) > maxNesting {
			s.failf("its elements are nested too deeply")
		}
	case xml.EndElement:
		if last := len(s.open) - 1; last >= 0 && s.open[last] == t.Name {
			s.open = s.open[:last]
		} else {
			s.failf("</%.30s> is out of place", t.Name.Local)
		}
	}
	if s.err != nil {
		return nil
	}
	return token
}

// children yields the names of the current element's children. What the caller
// does not read of a child is passed over.
func (s *scanner) children() iter.Seq[string] {
	return func(yield func(string) bool) {
		for depth := len(s.open); s.err == nil && len(s.open) >= depth; {
			switch t := s.next().(type) {
			case xml.StartElement:
				if len(s.open) == depth+1 && !yield(t.Name.Local) {
					return
				}
				if len(s.open) > depth+1 && t.Name.Local == "c" && t.Name.Space == s.open[0].Space && s.open[0].Local == "worksheet" {
					s.failf("a cell is out of place")
				}
			case xml.CharData:
				// A tag that has lost its "<" is text where none belongs.
				if len(s.open) == depth && len(bytes.TrimSpace(t)) > 0 {
					s.failf("the text %.20q is out of place", t)
				}
			}
		}
	}
}

func (s *scanner) name() string { return s.open[len(s.open)-1].Local }

// attribute is for the element that has just started.
func (s *scanner) attribute(name string) string {
	for _, a := range s.attributes {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value
		}
	}
	return ""
}

// flag returns an attribute that is true or false.
func (s *scanner) flag(name string, usual bool) bool {
	if value := s.attribute(name); value != "" {
		return value == "1" || value == "true"
	}
	return usual
}

// text reads the rest of an element that has no children.
func (s *scanner) text() string {
	var text strings.Builder
	for depth := len(s.open); s.err == nil && len(s.open) == depth; {
		switch t := s.next().(type) {
		case xml.CharData:
			text.Write(t)
		case xml.StartElement:
			s.failf("<%.30s> is out of place", t.Name.Local)
		}
	}
	return text.String()
}

// richText reads a string that may come in runs, without its phonetic guide.
func (s *scanner) richText() string {
	var text strings.Builder
	for name := range s.children() {
		switch name {
		case "t":
			text.WriteString(s.text())
		case "r":
			text.WriteString(s.richText())
		}
	}
	return text.String()
}
