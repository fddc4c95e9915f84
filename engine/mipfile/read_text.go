package mipfile

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Beyond alwaysUnpacked bytes, gzip data may grow by the factor maxGrowth. Models
// stay far below it, and a small file made to fill the memory does not.
const alwaysUnpacked, maxGrowth = 32 << 20, 200

// countingReader counts the bytes that pass through it.
type countingReader struct {
	io.Reader
	count int64
}

func (r *countingReader) Read(buffer []byte) (int, error) {
	n, err := r.Reader.Read(buffer)
	r.count += int64(n)
	return n, err
}

// readText returns all that r holds, unpacked if it is gzip.
func readText(r io.Reader) (string, error) {
	packed := &countingReader{Reader: r}
	buffered := bufio.NewReader(packed)
	magic, err := buffered.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	source, describe := io.Reader(buffered), func(err error) error { return err }
	if string(magic) == "\x1f\x8b" {
		describe = func(err error) error { return fmt.Errorf("damaged gzip data: %w", err) }
		if source, err = gzip.NewReader(buffered); err != nil {
			return "", describe(err)
		}
	}
	var data strings.Builder
	for chunk, ended := make([]byte, 32<<10), false; !ended; {
		n, err := source.Read(chunk)
		if ended = errors.Is(err, io.EOF); err != nil && !ended {
			return "", describe(err)
		}
		if data.Write(chunk[:n]); int64(data.Len()) > max(alwaysUnpacked, maxGrowth*packed.count) {
			return "", fmt.Errorf("the gzip data unpacks to over %d times its size; if it is a model, unpack it first", maxGrowth)
		}
		if head := data.String(); len(head)-n < 4 && strings.Contains(head[:min(4, len(head))], "\x00") {
			return "", errors.New("this is no text in ASCII or UTF-8")
		}
	}
	text := strings.TrimPrefix(data.String(), "\ufeff")
	if strings.TrimSpace(text) == "" {
		return "", errors.New("the file is empty")
	}
	return text, nil
}
