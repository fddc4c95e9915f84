package solver

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
)

var modelName = regexp.MustCompile(`(?m)^model name\s*: (.*)$`)

// Processor describes the processor, and the cores that a solver may use.
func Processor(ctx context.Context) string {
	name := os.Getenv("PROCESSOR_IDENTIFIER") // Windows sets it
	switch runtime.GOOS {
	case "linux":
		text, _ := os.ReadFile("/proc/cpuinfo")
		if parts := modelName.FindSubmatch(text); parts != nil {
			name = string(parts[1])
		}
	case "darwin":
		text, _ := exec.CommandContext(ctx, "sysctl", "-n", "machdep.cpu.brand_string").Output()
		name = string(text)
	}
	if name = strings.TrimSpace(name); name == "" {
		name = runtime.GOARCH
	}
	return fmt.Sprintf("%d cores of %s", runtime.NumCPU(), name)
}
