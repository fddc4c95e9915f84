package cluster

import (
	"fmt"
	"sync"
	"time"
)

// reminder is how often a warning is repeated while its cause lasts.
const reminder = time.Minute

// logger calls the Log and Warn of a leader's or a worker's settings, one call
// at a time, from any goroutine.
type logger struct {
	mu         sync.Mutex
	info, warn func(text string)
	// warned is when each kind of warning was last given.
	warned map[string]time.Time
}

func newLogger(info, warn func(text string)) *logger {
	if info == nil {
		info = func(string) {}
	}
	if warn == nil {
		warn = info
	}
	return &logger{info: info, warn: warn, warned: map[string]time.Time{}}
}

func (l *logger) infof(format string, values ...any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.info(fmt.Sprintf(format, values...))
}

// warnf warns, unless it has lately given a warning of that kind.
func (l *logger) warnf(kind, format string, values ...any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if time.Since(l.warned[kind]) >= reminder {
		l.warned[kind] = time.Now()
		l.warn(fmt.Sprintf(format, values...))
	}
}

func (l *logger) refused(err error) { l.warnf("refused", "%v; trying again", err) }

// reconnected ends an outage that was warned of, so that the next one is too.
func (l *logger) reconnected() {
	l.mu.Lock()
	defer l.mu.Unlock()
	before := len(l.warned)
	for _, kind := range []string{"disconnected", "refused", "closed"} {
		delete(l.warned, kind)
	}
	if len(l.warned) < before {
		l.warn("connected to the server again")
	}
}

// mute drops what the library still reports after its connection is closed.
func (l *logger) mute() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.info, l.warn = func(string) {}, func(string) {}
}
