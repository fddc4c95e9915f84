package main

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/term"
)

// console is the process's streams. Results go to out and all else to err,
// through methods that are safe for concurrent use.
type console struct {
	in       io.Reader
	out, err io.Writer
	began    time.Time
	// quiet leaves only warnings and errors.
	quiet bool

	mu sync.Mutex
	// liveWidth is the length of the line that the next output overwrites.
	liveWidth int
}

// warnf prints what the user must see, even with -quiet.
func (c *console) warnf(format string, args ...any) {
	c.print("sdstpar: "+fmt.Sprintf(format, args...), false)
}

// infof prints a line of progress.
func (c *console) infof(format string, args ...any) {
	if !c.quiet {
		c.print(fmt.Sprintf(format, args...), false)
	}
}

// urlSecret matches the credentials of a URL, which a mistyped command line would
// otherwise have quoted in its error.
var urlSecret = regexp.MustCompile(`://\S*@`)

// print overwrites the live line by padding, which every terminal understands.
func (c *console) print(text string, live bool) {
	text = urlSecret.ReplaceAllString(strings.Map(harmless, text), "://***@")
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.liveWidth > 0 {
		fmt.Fprintf(c.err, "\r%-*s", c.liveWidth, text)
	} else {
		fmt.Fprint(c.err, text)
	}
	if c.liveWidth = len(text); !live {
		c.liveWidth = 0
		fmt.Fprintln(c.err)
	}
}

// harmless keeps names in a file from steering the terminal.
func harmless(r rune) rune {
	if unicode.IsControl(r) && r != '\n' {
		return ' '
	}
	return r
}

// terminalWidth returns the width of the terminal on err, or 0 if there is none.
func (c *console) terminalWidth() int {
	file, ok := c.err.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return 0
	}
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil {
		return 0
	}
	if width == 0 { // a terminal that does not know its size
		return 80
	}
	return width
}
