package workbook_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/instance/workbook"
)

func Example() {
	shop, err := instance.ReadFile("../../examples/shops/paint.csv")
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := workbook.Write(&file, shop); err != nil {
		log.Fatal(err)
	}
	shop, err = instance.Reader{Workbook: workbook.Sheets}.Read(&file, "paint.xlsx")
	fmt.Println(shop, err)
	// Output:
	// 8 jobs, 4 machines (Mixer, Mill, Tinting, Filling), setups by family for each machine, initial setups, times in minutes <nil>
}
