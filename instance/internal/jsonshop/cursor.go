package jsonshop

import (
	"encoding/json"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// maxDepth stops a file of nothing but brackets.
const maxDepth = 100

// cursor walks JSON text. Unlike encoding/json it knows the line of every value,
// and reads millions of numbers straight into place.
type cursor struct {
	text string
	at   int
}

func (c *cursor) line() int {
	return 1 + strings.Count(strings.TrimRight(c.text[:min(c.at+1, len(c.text))], "\n"), "\n")
}

func (c *cursor) errorf(format string, args ...any) error {
	return draft.Errorf(c.line(), format, args...)
}

// errorBeforef is for a fault in the value just read.
func (c *cursor) errorBeforef(format string, args ...any) error {
	c.at--
	return c.errorf(format, args...)
}

// peek returns the next byte that is not white space, or 0 at the end.
func (c *cursor) peek() byte {
	for ; c.at < len(c.text); c.at++ {
		if b := c.text[c.at]; b > ' ' {
			return b
		}
	}
	return 0
}

func (c *cursor) take(b byte) bool {
	if c.peek() != b {
		return false
	}
	c.at++
	return true
}

// null moves past a null, and reports whether there was one.
func (c *cursor) null() bool {
	if c.peek() != 'n' || !strings.HasPrefix(c.text[c.at:], "null") {
		return false
	}
	c.at += len("null")
	return true
}

func (c *cursor) expected(what string) error {
	if c.peek() == 0 {
		return c.errorf("the JSON ends early: expected %s", what)
	}
	rest, _, _ := strings.Cut(c.text[c.at:min(len(c.text), c.at+12)], "\n")
	return c.errorf("expected %s in the JSON, found %s", what, draft.Quote(rest))
}

// each calls item at each item of the list between the brackets.
func (c *cursor) each(opening, closing byte, item func(index int) error) error {
	if !c.take(opening) {
		return c.expected(string(rune(opening)))
	}
	if c.take(closing) {
		return nil
	}
	for index := 0; ; index++ {
		if err := item(index); err != nil {
			return err
		}
		if !c.take(',') {
			if c.take(closing) {
				return nil
			}
			return c.expected("a comma or " + string(rune(closing)))
		}
	}
}

// array reads an array that must have the given length.
func (c *cursor) array(name string, length int, of string, item func(index int) error) error {
	count := 0
	err := c.each('[', ']', func(index int) error {
		if count++; index >= length {
			return c.errorf("%s: a list has more than %d entries, one for each %s", name, length, of)
		}
		return item(index)
	})
	if err == nil && count < length {
		return c.errorBeforef("%s: a list has %d entries instead of %d, one for each %s", name, count, length, of)
	}
	return err
}

// scalar returns the next string's content, or the spelling of any other plain value.
func (c *cursor) scalar() (string, error) {
	quoted := c.peek() == '"'
	start := c.at
	if quoted {
		for c.at++; c.at < len(c.text) && c.text[c.at] != '"'; c.at++ {
			if c.text[c.at] == '\\' {
				c.at++
			}
		}
		c.at = min(c.at+1, len(c.text))
		var content string
		if json.Unmarshal([]byte(c.text[start:c.at]), &content) != nil {
			c.at = start
			return "", c.expected("a valid string")
		}
		return content, nil
	}
	for c.at < len(c.text) && inScalar(c.text[c.at]) {
		c.at++
	}
	if c.at == start {
		return "", c.expected("a value")
	}
	return c.text[start:c.at], nil
}

func inScalar(b byte) bool {
	return b-'0' <= 9 || (b|0x20)-'a' <= 'z'-'a' || b == '.' || b == '-' || b == '+'
}

// member is one key of an object, with a cursor at its value.
type member struct {
	key   string
	value cursor
}

func (c *cursor) object(depth int) ([]member, error) {
	var members []member
	err := c.each('{', '}', func(int) error {
		if c.peek() != '"' {
			return c.expected("a key in quotes")
		}
		key, err := c.scalar()
		if err != nil {
			return err
		}
		if !c.take(':') {
			return c.expected("a colon")
		}
		c.peek()
		members = append(members, member{key, *c})
		return c.skip(depth)
	})
	return members, err
}

func (c *cursor) skip(depth int) (err error) {
	switch next := c.peek(); {
	case depth > maxDepth:
		err = c.errorf("the JSON is nested too deeply")
	case next == '{':
		_, err = c.object(depth + 1)
	case next == '[':
		err = c.skipArray(depth)
	default:
		_, err = c.scalar()
	}
	return err
}

// skipArray leaps over an array of numbers, which is checked if it is ever read.
func (c *cursor) skipArray(depth int) error {
	start := c.at
	if c.at++; c.peek()-'0' <= 9 {
		if end := strings.IndexByte(c.text[c.at:], ']'); end >= 0 {
			if inner := c.text[c.at : c.at+end]; !strings.Contains(inner, "[") && !strings.Contains(inner, `"`) {
				c.at += end + 1
				return nil
			}
		}
	}
	c.at = start
	return c.each('[', ']', func(int) error { return c.skip(depth + 1) })
}

// length counts the items of the array at the cursor, which stays where it is.
func (c cursor) length() (int, error) {
	count := 0
	err := c.each('[', ']', func(int) error {
		count++
		return c.skip(0)
	})
	return count, err
}
