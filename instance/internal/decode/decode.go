// Package decode turns a file's bytes into plain text: unpacked, in UTF-8, and
// with one kind of line end.
package decode

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// MaxSize is the most bytes that a file may have, packed or unpacked.
const MaxSize = 1 << 30

var errTooLarge = fmt.Errorf("the file is too large: the limit is %d MB, unpacked", MaxSize>>20)

// ReadAll returns all that r holds, unpacked if it is gzip.
func ReadAll(r io.Reader) (string, error) {
	var size int64
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	data, err := readSized(r, size)
	if err != nil || !strings.HasPrefix(data, "\x1f\x8b") {
		return data, err
	}
	data, err = gunzip(data)
	if err != nil && !errors.Is(err, errTooLarge) && !errors.Is(err, errBinary) {
		err = fmt.Errorf("the gzip data is damaged: %w", err)
	}
	return data, err
}

func readSized(r io.Reader, size int64) (string, error) {
	if size > MaxSize {
		return "", errTooLarge
	}
	var data strings.Builder
	data.Grow(int(size))
	if _, err := io.CopyN(&data, r, 1<<12); err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	if data.Len() > 0 && strings.Trim(data.String(), "\x00") == "" {
		return "", errBinary
	}
	if _, err := io.Copy(&data, io.LimitReader(r, MaxSize)); err != nil {
		return "", err
	}
	if data.Len() > MaxSize {
		return "", errTooLarge
	}
	return data.String(), nil
}

// gunzip counts the bytes of a file that packs unusually well before it keeps
// them, because the size that a gzip file states cannot be trusted.
func gunzip(data string) (string, error) {
	// A small file that unpacks to a huge one is refused sooner.
	const usualRatio, bestRatio, alwaysAllowed = 5, 200, 1 << 28
	limit := min(MaxSize, max(alwaysAllowed, bestRatio*int64(len(data))))
	z, err := gzip.NewReader(strings.NewReader(data))
	if err != nil {
		return "", err
	}
	usual := min(limit, usualRatio*int64(len(data)))
	head, err := readSized(io.LimitReader(z, usual), usual)
	if err != nil {
		return "", err
	}
	rest, err := io.Copy(io.Discard, io.LimitReader(z, limit+1-usual))
	if err != nil || rest == 0 {
		return head, err
	}
	size := usual + rest
	if size > limit {
		return "", fmt.Errorf("%w, and %d MB if that is over %d times the packed size", errTooLarge, alwaysAllowed>>20, bestRatio)
	}
	if err := z.Reset(strings.NewReader(data)); err != nil {
		return "", err
	}
	return readSized(z, size)
}

var errBinary = errors.New("this is not a text file or an xlsx workbook")

// Text returns data in UTF-8, with "\n" at the end of each line but the last.
// A byte-order mark overrules the given encoding, which may be nil.
func Text(data string, given encoding.Encoding, options *draft.Options) (string, error) {
	chosen := marked(data)
	if chosen == nil && !strings.HasPrefix(data, "\ufeff") {
		chosen = given
	}
	var err error
	if chosen == nil && !utf8.ValidString(data) {
		if mended, ok := mendStrays(data, options); ok {
			data = mended
		} else if chosen, err = codePage(data, options); err != nil {
			return "", err
		}
	}
	if chosen != nil {
		if data, err = chosen.NewDecoder().String(data); err != nil {
			return "", err
		}
	}
	if strings.Contains(data, "\x00") {
		return "", errBinary
	}
	data = strings.TrimRight(strings.TrimLeft(data, "\ufeff"), "\x1a")
	if strings.Contains(data, "\r") {
		data = strings.ReplaceAll(strings.ReplaceAll(data, "\r\n", "\n"), "\r", "\n")
	}
	return data, nil
}

// marked recognises UTF-32 and UTF-16 by a byte-order mark, or UTF-16 by the
// zero bytes of its digits.
func marked(data string) encoding.Encoding {
	switch {
	case strings.HasPrefix(data, "\xff\xfe\x00\x00"), strings.HasPrefix(data, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(data, "\xff\xfe"), strings.HasPrefix(data, "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	head := data[:min(len(data), 1<<10)]
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/8+4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > len(head)/8+4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// mendStrays keeps text that is UTF-8 but for a few bytes, which become U+FFFD.
func mendStrays(data string, options *draft.Options) (string, bool) {
	good, bad, first := 0, 0, 0
	for at, r := range data {
		if r == utf8.RuneError {
			if bad++; bad == 1 {
				first = at
			}
		} else if r >= utf8.RuneSelf {
			good++
		}
	}
	if good < 3*bad {
		return "", false
	}
	options.Noticef("line %d has a byte that is not UTF-8, which was replaced; if names look wrong, give -encoding", 1+strings.Count(data[:first], "\n"))
	return strings.ToValidUTF8(data, "\ufffd"), true
}

// codePage takes text that is not UTF-8 as Western European, and says so,
// unless it has whole words outside ASCII, which those languages do not.
func codePage(data string, options *draft.Options) (encoding.Encoding, error) {
	if strings.Contains(data, "\x00") {
		return nil, errBinary
	}
	run := 0
	for i := range len(data) {
		if run++; data[i] < utf8.RuneSelf {
			run = 0
		}
		if run == 4 {
			return nil, draft.Errorf(1+strings.Count(data[:i], "\n"),
				"the text is not UTF-8: name its code page with -encoding, such as windows-1251, gbk or shift_jis")
		}
	}
	options.Noticef("the text is not UTF-8 and was read as windows-1252; if names look wrong, give -encoding")
	return charmap.Windows1252, nil
}
