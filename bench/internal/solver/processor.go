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

// A virtual machine's name for its processor may be the same for several
// generations, which the family and model tell apart.
var cpuInfo = regexp.MustCompile(`(?m)^cpu family\s*: (.*)\nmodel\s*: (.*)\nmodel name\s*: (.*)$`)

// Processor describes the processor, and the cores that a solver may use.
func Processor(ctx context.Context) string {
	name := os.Getenv("PROCESSOR_IDENTIFIER") // Windows sets it
	switch runtime.GOOS {
	case "linux":
		text, _ := os.ReadFile("/proc/cpuinfo")
		if parts := cpuInfo.FindSubmatch(text); parts != nil {
			name = fmt.Sprintf("%s (family %s, model %s)", parts[3], parts[1], parts[2])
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
