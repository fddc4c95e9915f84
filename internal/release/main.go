// Release gathers what a release's archive carries beside the program: HiGHS,
// its licence, and the notices of all else that is linked. GoReleaser runs it as
//
//	go run ./internal/release OS/ARCH FOLDER
package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/sdstpar/sdstpar/internal/highs"
)

const command = "github.com/sdstpar/sdstpar/cmd/sdstpar"

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: release OS/ARCH FOLDER")
		os.Exit(2)
	}
	if err := gather(context.Background(), os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func gather(ctx context.Context, system, folder string) error {
	if err := highs.Fetch(ctx, system, folder); err != nil {
		return err
	}
	text, err := notices(ctx, system)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, "NOTICES.txt"), []byte(text), 0o644)
}
