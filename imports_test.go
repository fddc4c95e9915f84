package sdstpar_test

import (
	"os/exec"
	"strings"
	"testing"
)

const module = "github.com/sdstpar/sdstpar/"

func TestImportsGoOneWay(t *testing.T) {
	shop := []string{module + "flowshop", module + "instance", module + "report"}
	const nats, workbooks = "github.com/nats-io", "github.com/xuri"
	for packages, banned := range map[string][]string{
		"./nodepool":                           {module},
		"./engine/... ./lpworker ./separators": append(shop, nats, workbooks),
		"./cluster":                            append(shop, workbooks),
		"./instance":                           {module + "flowshop", module + "engine", nats, workbooks},
		"./flowshop/...":                       {module + "report", nats, workbooks},
		"./report":                             {nats},
	} {
		list := exec.CommandContext(t.Context(), "go", append([]string{"list", "-f", `{{join .Deps "\n"}}`}, strings.Fields(packages)...)...)
		output, err := list.Output()
		if err != nil || len(output) == 0 {
			t.Fatalf("go list %s: %v", packages, err)
		}
		for _, prefix := range banned {
			if strings.Contains(string(output), prefix) {
				t.Errorf("%s depends on %s", packages, prefix)
			}
		}
	}
}
