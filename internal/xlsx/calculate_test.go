package xlsx_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/internal/xlsx"
	"github.com/sdstpar/sdstpar/internal/xlsx/novalue"
	. "github.com/sdstpar/sdstpar/internal/xlsx/xlsxtest" //nolint:revive // the tables of cases are made of its names
)

func TestStoredValuesAreBelievedOnlyWithReason(t *testing.T) {
	const chain = "xl/calcChain.xml"
	const array = `><f t="array" ref="A1:B1">C1:D1*2</f>`
	cases{
		"zeros":                     {New("=B1+1→0|=C1*2→0|=S2!A1→0", "=3+1→0").Set(Recalculate), "9|8|4"},
		"no values":                 {New("=B1+1|=C1*2|='My ''s'!A1", "My 's:\n=3+1"), "9|8|4"},
		"stale values":              {New("5|=A1*2→6").Set(Recalculate), "5|10"},
		"saved before calculating":  {New("5|=A1*2→6").Set(`<calcPr calcMode="manual" calcOnSave="0"/>`), "5|10"},
		"a sheet's own flag":        {New("5|=A1*2→6").Replace(FirstSheet, "</sheetData>", `</sheetData><sheetCalcPr fullCalcOnLoad="1"/>`), "5|10"},
		"zeros without a flag":      {New("=ODD(2)→0|=C1+1→1|=2*3→0"), "?|7|6"},
		"nothing but zeros":         {New("=ODD(2)→0|=1-1→0"), "?|0"},
		"Excel's zeros":             {New("=EVEN(0)→0").With(chain, "<calcChain/>"), "0"},
		"a program's values":        {New("=ODD(2)→3|=EVEN(0)→0|=A1-3→0|=A1+1"), "3|0|0|4"},
		"a value that was given":    {New("=ODD(2)→3|=ODD(2)→0|=A1*2→0|=B1*2→0").Set(Recalculate), "3|?|6|?"},
		"given, beside stale ones":  {New("=ODD(2)→3|=2*2→5").Set(Recalculate), "?|4"},
		"not caught by IFERROR":     {New("=ODD(2)|=IFERROR(A1,1)|=SUM(A1:A2)|=IF(TRUE,2,A1)"), "?|?|?|2"},
		"errors":                    {New("=1/0→0|=A1+1→0|=SUM(A1:B1)→0|=IFERROR(C1,7)→0|#REF!|=E1").Set(Recalculate), "#DIV/0!|#DIV/0!|#DIV/0!|7|#REF!|#REF!"},
		"a circle":                  {New("=B1+1|=A1|=IFERROR(B1,1)|=D1"), "?|?|?|?"},
		"a circle that was saved":   {New("=B1+1→0|=A1→0"), "?|?"},
		"a circle that is meant":    {New("=B1/2→0|=A1→0").Set(`<calcPr iterate="1"/>`).With(chain, "<calcChain/>"), "0|0"},
		"rounded as displayed":      {New("=1/3").Set(`<calcPr fullPrecision="0"/>`), "?"},
		"an array of zeros":         {New(array + "<v>0</v>|0|3|4|=B1→0").Set(Recalculate), "?|?|3|4|?"},
		"an array without cells":    {New(array + "\n=SUM(B1:B1)"), "?|?\n?"},
		"an array that is padded":   {New(array + "<v>6</v>|0|3|4|=B1→0").Set(Recalculate), "?|?|3|4|?"},
		"an array that stops short": {New(array + "<v>6</v>||3|4"), "?|?|3|4"},
		"an array with values":      {New(array + "<v>6</v>|8|3|4|=B1"), "6|8|3|4|8"},
		"arrays of one cell":        {New(`2|3|><f t="array" ref="C1">SUM(A1:B1*A1:B1)</f><v>0</v>|><f t="array" ref="D1">A1:B1*2</f><v>0</v>`).Set(Recalculate), "2|3|13|?"},
		"exact lookups":             {New(`=_xlfn.XLOOKUP("NUT",D!A:A,D!B:B)|=_xlfn.XLOOKUP("Cam",D!A:A,D!B:B)|=_xlfn.XLOOKUP(9,D!A1:D1,D!A2:D2,5,0)|=_xlfn.XLOOKUP(2.5,D!A1:D1,D!A4:D4,5)|=_xlfn.XLOOKUP(5,D!D:D,D!B:B,0,-1)`, parts), "7|#N/A|5|6|?"},
		"a time":                    {New(` s="1"><f>TIME(1,30,0)</f><v>0</v>|=1.2+0.034`).Set(Recalculate), "1:30:00|1.2340"},
		"shared": {New(`1|2|><f t="shared" si="3" ref="C1:D2">A1*10+$A$1+A$1*$B1</f>|><f t="shared" si="3"/>` + "\n" + `3|4|><f t="shared" si="3"/>`),
			"1|2|13|25\n3|4|35"},
		"shared with none": {New(`><f t="shared" si="3"/>`), "?"},
		"names": {New("=rate*Twice|=S2!Rate|=Loop|=Near|=Nothing|=SUM(All)", "5\n6").Set(`<definedNames><definedName name="Rate" localSheetId="0">S2!$A$2</definedName>` +
			`<definedName name="Rate">S2!$A$1</definedName><definedName name="Twice">2</definedName><definedName name="Loop">Loop+1</definedName>` +
			`<definedName name="Near">S2!A1</definedName><definedName name="All">S2!$A:$A</definedName></definedNames>`), "12|5|?|?|?|11"},
	}.check(t)
}

func TestLongChainsOfFormulas(t *testing.T) {
	var chain strings.Builder
	for row := range 5000 {
		fmt.Fprintf(&chain, "=A%d+1\n", row+2)
	}
	if got := show(New(chain.String())); !strings.HasPrefix(got, "5000\n4999\n") {
		t.Errorf("got %.40q", got)
	}
}

const parts = "D:\nBolt|4|2.5|0\nnut|7|x|10\nPin||-1|20\nbolt|2|6|30"

// formulas have the values that LibreOffice 7.4 gives them beside the sheet parts.
var formulas = map[string]string{
	"-2^2": "4", "2^3^2": "64", "2^-1": "0.5", "1+2*3-4/8": "6.5", "50%*D!B1": "2", "1E2+.5": "100.5", "0.1+0.2-0.3": "0", `"7"+D!B3`: "7",
	`"a"&1/4&D!B3`: "a0.25", `D!C2+1`: "#VALUE!", "SQRT(-1)": "#NUM!", "D!B3": "0", `D!A1=D!A4`: "TRUE", `0.1*3=0.3`: "TRUE", `"b">"A"`: "TRUE", `9<"1"`: "TRUE",
	"SUM(D!B1:C4,1)": "21.5", "SUM(D!2:2)": "17", "AVERAGE(D!C:C)": "2.5", "MEDIAN(D!D1:D4)": "15", "PRODUCT(D!B1:B4)": "56", "MIN(D!B1:B4)": "2",
	"MAX(D!A1:A4)": "0", "COUNT(D!A1:C4)": "6", "COUNTA(D!A1:C4)": "11", "SUMPRODUCT(D!B1:B4,D!C1:C4)": "22", `SUMPRODUCT((D!A1:A4="bolt")*D!B1:B4)`: "6",
	`SUMPRODUCT(--(D!B1:B4>3),D!D1:D4)`: "10", `SUMIF(D!A:A,"bolt",D!C:C)`: "8.5", `SUMIF(D!D1:D4,">=20")`: "50", `AVERAGEIF(D!B1:B4,"<>7")`: "3",
	`SUMIFS(D!D1:D4,D!A1:A4,"<>nut",D!B1:B4,"<4")`: "30", `AVERAGEIFS(D!D1:D4,D!B1:B4,">2")`: "5", `COUNTIF(D!B1:B5,"<>4")`: "4", `COUNTIFS(D!A1:A4,"BOLT",D!B1:B4,2)`: "1", //nolint:misspell // it is a function of Excel
	"ROUND(1.005,2)": "1.01", "ROUND(-25,-1)": "-30", "ROUNDUP(0.1*3,1)": "0.3", "ROUNDDOWN(-1.99,1)": "-1.9", "TRUNC(2.7)": "2", "INT(-2.5)": "-3",
	"MROUND(12.5,5)": "15", "CEILING(2.1,0.25)": "2.25", "FLOOR(0.3,0.1)": "0.3", "_xlfn.CEILING.MATH(2.1)": "3", "_xlfn.FLOOR.MATH(17,5)": "15",
	"MOD(-7,3)": "2", "QUOTIENT(-7,2)": "-3", "POWER(9,0.5)+ABS(-1)": "4", "LN(EXP(2))+LOG10(1000)": "5", "ROUND(PI(),4)": "3.1416",
	"IF(D!B3,1,2)": "2", "IF(1>2,1)": "FALSE", "_xlfn.IFS(1>2,1,TRUE(),5)": "5", "CHOOSE(2,7,8)": "8", "IFERROR(1/0,3)": "3", "_xlfn.IFNA(1/0,3)": "#DIV/0!",
	"AND(1,OR(FALSE(),2>1),NOT(0))": "TRUE", "ISBLANK(D!B3)+ISTEXT(D!C2)+ISNUMBER(D!C2)+ISNA(NA())+ISERROR(1)": "3",
	`VLOOKUP("NUT",D!A:D,2,FALSE)`: "7", `VLOOKUP("Cam",D!A1:D4,2,)`: "#N/A", "VLOOKUP(25,D!D1:D4,1)": "20", "HLOOKUP(2.5,D!A1:D4,4,0)": "6",
	`INDEX(D!B1:D4,MATCH("pin",D!A1:A4,0),3)`: "20", "INDEX(D!A1:D1,2)": "4", "MATCH(10,D!D1:D4)": "2", "ROW(D!C3)*COLUMN()": "3",
	"LOOKUP(15,D!D1:D4,D!B1:B4)": "7", "LARGE(D!B1:C4,2)*SMALL(D!B1:C4,2)": "12", `_xlfn.MAXIFS(D!C1:C4,D!A1:A4,"bolt")`: "6", `_xlfn.MINIFS(D!B1:B4,D!D1:D4,">0")`: "2",
	"TIME(6,0,0)": "0.25", "HOUR(1.3)*60+MINUTE(1.3)+SECOND(1.3)": "432", "DATE(2031,14,1)": "48245", "TODAY()>45000": "TRUE",
	`CONCATENATE(LEFT(D!A1,2),RIGHT(D!A2),MID("abc",2,9))`: "Botbc", `UPPER(TRIM(" a  b "))&LOWER("C")`: "A Bc", `LEN(_xlfn.CONCAT("ö","""",12))+VALUE("3")`: "7",
}

// declined are formulas that we do not know, or whose value depends on the program.
var declined = []string{
	"ODD(2)", "D!B1:B4*2", "SUM(D!B1:B4*2)", "SUM({1,2})", "SUMPRODUCT(IF(D!B1:B4>2,1,0))", "Table1[Time]", "[1]D!A1", "SUM(S1:D!B1)", "D!B1:B2 D!B2:B3",
	"Gone!A1", `"1,5"*2`, `VLOOKUP("B*",D!A1:B4,2,0)`, "VLOOKUP(5,D!B1:C4,2)", `SUMIF(D!A1:A4,"bolt",D!B1)`, "MOD(0.3,0.1)", "0^0", "1+", "(1", `"a`, "IF(1,,2)",
	"SUM()", "D!A1#", strings.Repeat("(", 5000) + "1" + strings.Repeat(")", 5000),
}

func TestFormulas(t *testing.T) {
	for text, want := range formulas {
		if got := show(New("="+text, parts)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	for _, text := range declined {
		if got := show(New("="+text, parts)); got != "?" {
			t.Errorf("%.40s: got %s", text, got)
		}
	}
}

func TestUnknownValueNamesItsCause(t *testing.T) {
	sheets, err := xlsx.Read(New("=B1|=S2!A2", "\n=ODD(2)").Pack())
	if err != nil {
		t.Fatal(err)
	}
	if got := sheets[0].Rows[0][0]; got != novalue.Uncalculated(`it needs sheet "S2", cell A2, where sdstpar does not calculate ODD`) {
		t.Error(got)
	}
}

// FuzzFormula holds that a formula has one value, whatever placeholder is stored with it.
func FuzzFormula(f *testing.F) {
	for text := range formulas {
		f.Add(text)
	}
	for _, text := range declined[:len(declined)-1] {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if text == "" || strings.ContainsAny(text, "|\n→") || strings.Contains(strings.ToUpper(text), "TODAY") {
			return
		}
		bare, zero := show(New("="+text, parts)), show(New("="+text+"→0", parts).Set(Recalculate))
		if bare != zero {
			t.Fatalf("%q without a value, %q with a 0", bare, zero)
		}
	})
}
