package atomicfile

import (
	"os"
	"time"
)

// A file that another program holds is waited for that long, with pauses that
// double up to the longest.
const patience, longestPause = 5 * time.Second, 200 * time.Millisecond

// Rename is [os.Rename], but on Windows it waits for a virus scanner or an
// indexer to let go of either file.
func Rename(from, to string) error {
	return retry(held, func() error { return os.Rename(from, to) })
}

func remove(path string) error { return retry(held, func() error { return os.Remove(path) }) }

// retry calls try until it succeeds, its error is not a passing one, or patience runs out.
func retry(passing func(error) bool, try func() error) error {
	began := time.Now()
	for pause := time.Millisecond; ; pause = min(2*pause, longestPause) {
		if err := try(); err == nil || !passing(err) || time.Since(began) >= patience {
			return err
		}
		time.Sleep(pause)
	}
}
