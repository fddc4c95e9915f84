package instance_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/sdstpar/sdstpar/instance"
)

const (
	times    = "job,Saw,Oven\nA,11,12\nB,21,22\nC,31,90\n"
	byJob    = "from/to,A,B,C\nA,-,1,2\nB,3,,4\nC,5,6,0\n"
	clean    = times + "\n" + byJob
	cleanRaw = "3 2 0 11 1 12 0 21 1 22 0 31 1 90 SSD M0 0 1 2 3 0 4 5 6 0 M1 0 1 2 3 0 4 5 6 0"
)

func replace(content string, pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace(content)
}

// sameTables all hold the shop of clean.
var sameTables = map[string]string{
	"clean":                 clean,
	"changeovers first":     byJob + "\n" + times,
	"no blank row":          times + byJob,
	"blank rows everywhere": replace(clean, "\n", "\n,,\n"),
	"a blank row inside":    replace(clean, "B,21", "\nB,21", "B,3", "\nB,3"),
	"semicolons":            replace(clean, ",", ";", "21", "21,0"),
	"tabs":                  replace(clean, ",", "\t"),
	"sep line":              "sep=|\n" + replace(clean, ",", "|"),
	"spaces":                replace(clean, ",", " , "),
	"padded":                replace(clean, "\n", ",,,\n"),
	"indented":              "," + replace(clean, "\n", "\n,"),
	"empty corners":         replace(clean, "job", "", "from/to", ""),
	"turned":                ",A,B,C\nSaw,11,21,31\nOven,12,22,90\n\n" + byJob,
	"labels last":           "Saw,Oven,,job\n11,12,,A\n21,22,,B\n31,90,,C\n\nA,B,C,from\n0,1,2,A\n3,0,4,B\n5,6,0,C\n",
	"labels in other order": times + "\n,c,a,b\nb,4,3,\nc,,5,6\na,2,,1\n",
	"to in rows":            times + "\nTo \\ From,A,B,C\nA,,3,5\nB,1,,6\nC,2,4,\n",
	"titles":                "Changeover plan\nWeek,12\nExported,2026-03-01\n\nTimes\n" + times + "\nSetups\n,To\n" + byJob,
	"totals":                "job,Saw,Oven,Total\nA,11,12,23\nB,21,22,43\nC,31,90,121\nSum,63,124,187\n\n" + byJob,
	"unlabelled totals":     "job,Saw,Oven\nA,11,12,23\nB,21,22,43\nC,31,90,121\n,63,124\n\n" + byJob,
	"turned totals":         ",A,B,C,Total\nSaw,11,21,31,63\nOven,12,22,90,124\nTotal,23,43,121,187\n\n" + byJob,
	"changeover totals":     times + "\n,A,B,C,Total\nA,,1,2,3\nB,3,,4,7\nC,5,6,,11\nTotal,8,7,6,21\n",
	"notes beside":          replace(clean, "A,11,12", "A,11,12,rush,,Shift,480", "C,5,6,0", "C,5,6,0,ask Kim"),
	"notes below":           clean + "\nChecked by,Kim\nAll in one shift.\n",
	"side by side":          "job,Saw,Oven,,,A,B,C\nA,11,12,,A,,1,2\nB,21,22,,B,3,,4\nC,31,90,,C,5,6,\n",
	"spacer":                replace(times, "Saw,", "Saw,,", "1,", "1,,") + "\n" + byJob,
	"running number":        "No,job,Saw,Oven\n1,A,11,12\n2,B,21,22\n3,C,31,90\n\n" + byJob,
	"due dates":             "job,Saw,Due date,Oven,Release\nA,11,50,12,0\nB,21,60,22,\nC,31,70,90,0\n\n" + byJob,
	"a table of due dates":  clean + "\njob,due\nA,50\nB,60\nC,70\n",
	"repeated heading":      replace(clean, "C,31", "job,Saw,Oven\nC,31"),
	"row of units":          replace(clean, "Oven\n", "Oven\n,min,min\n"),
	"numbers as text":       replace(clean, "11", "'11", "12", `"=""12"""`, "21", "２１"),
	"durations":             "job,Saw,Oven\nA,0:11,0:12\nB,0:21,22 min\nC,00:31:00,1:30\n\n,A,B,C\nA,0,0:01,0:02\nB,0:03,,0:04\nC,0:05,0:06,\n",
	"two units":             replace(times, "Saw", "Saw (min)", "Oven", "Oven [h]", "12", "0.2", "22", "22 min", "90", "1h30") + "\nSetups in minutes\n" + byJob,
	"one for each machine":  times + "\nSetups on the oven\n" + byJob + replace(byJob, "from/to", "SAW"),
	"for all machines":      times + "\nOven line, all machines\n" + byJob,
	"families":              "job,Saw,Oven,Colour\nA,11,12,red\nB,21,22,Blue\nC,31,90,tan\n\n,red,blue,tan,grey\nred,9,1,2,\nblue,3,9,4,\ntan,5,6,9,\ngrey,1,1,1,\n",
	"turned families":       "machine,A,B,C\nfamily,x,y,z\nSaw,11,21,31\nOven,12,22,90\n\nfamily,x,y,z\nx,,1,2\ny,3,,4\nz,5,6,\n",
	"numbered families":     "job,family,Saw,Oven\nA,3,11,12\nB,2,21,22\nC,1,31,90\n\n,3,2,1\n3,,1,2\n2,3,,4\n1,5,6,\n",
	"from above":            times + "\n,From\nTo,A,B,C\nA,,3,5\nB,1,,6\nC,2,4,\n",
	"to at the side":        times + "\n,,A,B,C\nTo,A,,3,5\n,B,1,,6\n,C,2,4,\n",
	"next in rows":          times + "\nNext \\ Previous,A,B,C\nA,,3,5\nB,1,,6\nC,2,4,\n",
	"way round in a title":  times + "\nSetups (rows: to; columns: from)\n,A,B,C\nA,,3,5\nB,1,,6\nC,2,4,\n",
	"to as a preposition":   times + "\nTime to change from row job into column job\n" + byJob,
	"arrows":                replace(clean, "from/to", "To → / From ↓"),
	"from in each label":    times + "\n,to A,to B,to C\nfrom A,,1,2\nfrom B,3,,4\nfrom C,5,6,\n",
	"to in each row label":  times + "\n,from A,from B,from C\nto A,,3,5\nto B,1,,6\nto C,2,4,\n",
	"quoted":                replace(clean, "Saw", `"Saw"`, "11", `"11"`, "Oven", ` "Oven"`, "B,3,,4", `"B","3","","4"`),
	"a cell of two lines":   replace(clean, "Saw", "\"Saw\n(min)\""),
	"spare rows":            times + ",0,0\n,0,0\n\n" + byJob,
	"sections":              replace(clean, "A,11", "Monday\nA,11", "C,31", "Tuesday\nC,31"),
	"subtotals":             replace(clean, "C,31,90", "Subtotal Monday,32,34\nC,31,90\nTotal Tuesday,31,90\nCapacity,480,480"),
	"measures":              "job,Length (mm),Saw,Unit price,Oven,Customer no,Drum,Good\nA,5,11,5,12,5,5 kg,5%\nB,6,21,6,22,6,6 kg,6%\nC,7,31,7,90,7,7 kg,7%\n\n" + byJob,
	"step numbers":          "Step,Machine,A,B,C\n10,Saw,11,21,31\n20,Oven,12,22,90\n\n" + byJob,
	"costs too":             clean + "\nChangeover costs\n" + replace(byJob, "1", "100"),
	"all but one":           times + "\nAll machines except the saw\n" + byJob + "\nSaw\n" + byJob,
	"durations in words":    replace(clean, "Oven", "Oven min", "11", "11m", "12", "11m60s", "90", "1 hr 30 mins"),
	"a column of units":     "Machine,Unit,A,B,C\nSaw,min,11,21,31\nOven,h,0.2,22 min,1.5\n\n" + byJob + "Changeovers are in minutes\n",
	"units by job":          "job,Saw,Oven,Unit\nA,11,12,min\nB,21,22,min\nC,31 min,1.5,h\n\nSetups - minutes\n" + byJob,
	"families by a number":  "job,RAL,Saw,Oven\nA,9010,11,12\nB,7016,21,22\nC,3020,31,90\n\n,9010,7016,3020\n9010,x,1,2\n7016,3,x,4\n3020,5,6,x\n",
	"a larger list":         times + byJob + "\nName,Mon,Tue,Wed\nKim,8,8,8\nLi,8,8,0\nJo,8,8,8\nAl,8,8,8\n",
	"from at the side":      times + "\n,,To\n,,A,B,C\nFrom,A,,1,2\n,B,3,,4\n,C,5,6,\n",
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for name, content := range sameTables {
		in, _, err := read(instance.Reader{}, content)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := numbers(in); got != cleanRaw || in.JobName(2) != "C" || in.MachineName(1) != "Oven" {
			t.Errorf("%s was read as %v: %s", name, in, got)
		}
	}
}

var tableCases = []struct {
	reader  instance.Reader
	content string
	// want is part of the error, or of the shop's numbers followed by its notices.
	want string
}{
	{content: ",1,2\n1,11,12\n2,21,22\n3,31,90\n,1,2,3\n1,0,1,2\n2,3,0,4\n3,5,6,0\n", want: cleanRaw},
	{content: "\t1\t2\n1\t11\t12\n2\t21\t22\n3\t31\t90\n\n\t1\t2\t3\n1\t0\t1\t2\n2\t3\t0\t4\n3\t5\t6\t0\n", want: cleanRaw},
	{content: "job,family,M\nA,x,1\nB,x,2\nC,y,3\n\n,x,y\nStart,7,8\nx,4,5\ny,6,-\n", want: "SSD M0 0 4 5 4 0 5 6 6 0 INITIAL 7 7 8"},
	{content: "job,Oven,Oven 2\nA,1,2\nB,3,4\n\nOven 2,A,B\nA,,5\nB,6,\n\nOven,A,B\nA,,7\nB,8,\n", want: "M0 0 7 8 0 M1 0 5 6 0"},
	{content: "job,M1,M2\nA,1,2\nB,3,4\n\nMachine 2\n,A,B\nA,,5\nB,6,\n\nOthers\n,A,B\nA,,7\nB,8,\n", want: "M0 0 7 8 0 M1 0 5 6 0\nthe changeovers at line 11 name no machine, and were used for M1"},
	{content: "job,x,y,z,Yhteensä\nA,1,2,3,6\nB,4,5,6,15\nC,7,8,9,24\n", want: "1 8 2 9\nignored: the totals \"Yhteensä\""},
	{content: "job,x,y,z\nA,1,2,3\nB,2,4,6\nC,3,6,9\n", want: "3 3 0 1 1 2 2 3"},
	{content: "job,M\nAda,1\nMax,2\n\n,Ada,Max\nAda,,3\nMax,4,\n", want: "2 1 0 1 0 2 SSD M0 0 3 4 0"},
	{content: "job;M\nA;1,5\nB;1 200,25\nC;1,250\n", want: "0 1.5 0 1200.25 0 1.25"},
	{content: "job,M\nA,0:01:30\nB,1:00\n", want: "0 90 0 3600\na time such as 1:30 was read as hours and minutes; the result is in seconds"},
	{content: "job,M (mm:ss)\nA,1:30\n", want: "0 90\na time such as 1:30 under a heading in seconds"},
	{content: "job,Saw / min,Oven hours\nA,10,2\n", want: "0 10 1 120\n"},
	{content: "Times (hours per batch)\njob,M\nA,1\nB,2\n\nChangeover minutes\n,A,B\nA,,3\nB,4,\n", want: "0 60 0 120 SSD M0 0 3 4 0\n"},
	{content: "Shift of 8 hours\njob,M (min),N\nA,1,2\n", want: "0 1 1 2\nno unit is named for \"N\""},
	{content: "job,Size (min),Cut to length (min),Weight\nA,1,2,3\n", want: "1 2 0 1 1 2\n"},
	{content: "job,M\nAda,1\nMax,2\nBob,3\nMin,1\n", want: "3 1 0 1 0 2 0 3\n"},
	{content: "job,M,N,Job total\nA,0:10,0:20,0:30\nB,0:10,0:20,0:30\nWeek total,0:20,0:40,1:00\n", want: "2 2 0 10 1 20 0 10 1 20\n"},
	{content: "job,M1,M2,Pallets\nA,1,2,4\n", want: `"Pallets" was read as a machine`},
	{content: "job,M\nJ1,1\nJ2,2\nTarget,9\n", want: `"Target" was read as a job`},
	{content: times + "Total,63,124\nTarget,60,120\n", want: `"Target" was read as a job`},
	{content: clean + "Idle,7,8,9\n", want: "INITIAL 7 8 9 7 8 9"},
	{content: "job,family,M\nA,x,1\n\n,Empty,x\nEmpty,,7\nx,0,1\n", want: "if they are the initial setups"},
	{content: "job,family,M\nA,x,1\nB,x,2\nC,y,3\n\n,x,y\nx,n/a,5\ny,6,n/a\n", want: "SSD M0 0 0 5 0 0 5 6 6 0"},
	{content: sameTables["due dates"], want: `"Due date" was read as due dates`},
	{content: "job,M\nT\xfcr,1\n", want: "read as windows-1252"},

	{content: "job,M\n\xc4\xe2\xe5\xf0\xfc,1\n", want: "line 2: the text is not UTF-8: name its code page with -encoding"},
	{content: "job;M\nA;1.250\n", want: "line 2: column B: \"1.250\" is 1.25 with -decimal point and 1250 with -decimal comma"},
	{content: "job,M,N\nA,1:30,5\n", want: "say with -unit"},
	{reader: instance.Reader{Unit: "hours"}, content: "job,M,N\nA,1:30,5\n", want: "0 1.5 1 5"},
	{content: ",x,y\nA,1,2\nB,3,4\n", want: "-format jobs-in-rows or -format jobs-in-columns"},
	{reader: instance.Reader{Format: "jobs-in-columns"}, content: ",x,y\nA,1,2\nB,3,4\n", want: "0 1 1 3 0 2 1 4"},
	{content: "job,M,Release date\nA,1,5\n", want: `"Release date" was read as release dates`},
	{reader: instance.Reader{Ignore: []string{"release date"}}, content: "job,M,Release date\nA,1,5\n", want: "1 1 0 1"},
	{content: "job,M,N,Route\nA,1,5,N-M\n", want: `"Route" would change the makespan`},
	{content: ",J1,J2\nM1,1,2\nready time,0,9\n", want: `"ready time" was read as release dates`},
	{content: clean + "\njob,release\nA,5\nB,0\nC,0\n", want: `"release" was read as release dates`},
	{content: "job,Qty,M\nA,20,5\n", want: `not multiplied by "Qty"`},
	{content: replace(clean, "21,", ","), want: `line 3: column B: "B" has no time on "Saw"`},
	{reader: instance.Reader{BlanksAreZero: true}, content: replace(clean, "21,", ","), want: "0 0 1 22"},
	{content: replace(clean, "21,22", "x,y"), want: `line 3: column B: "x" is not a number`},
	{content: replace(clean, "11,12", "x,y"), want: `line 2: column B: "x" is not a number`},
	{content: replace(clean, "21,22", ","), want: `line 3: "B" lacks its times`},
	{content: replace(clean, "21,22", "21,2,5"), want: "line 3: column D: this number has no heading"},
	{content: replace(clean, "21", "-21"), want: "is negative"},
	{content: replace(clean, "B,21", "A,21"), want: `line 3: column A: the job "A" is listed twice`},
	{content: replace(clean, "B,3,,4", "B,,,4"), want: `line 8: column B: the changeover from "B" to "A" is missing`},
	{content: replace(clean, "C,5,6,0\n", ""), want: `there are no changeovers from the job "C"`},
	{content: replace(clean, "A,B,C", "A,B,D"), want: `there are no changeovers to the job "C"`},
	{content: clean + "Begin,1,1,1\n", want: `"Begin" has a row and no column`},
	{content: times + "\n,A,B,C,end\nA,,1,2,1\nB,3,,4,1\nC,5,6,,1\n", want: "a changeover after the last job"},
	{content: times + "\nSaw\n" + byJob, want: "there is no table for Oven"},
	{content: clean + "\n" + byJob, want: "name their machine"},
	{content: clean + "\n" + times, want: "this table is not one of changeovers"},
	{content: "job,a,b,c,d,e\nA,1,1,1,1,1\n\n7,1,2\n1,0,3\n2,4,0\n", want: "line 4: these rows of numbers belong to no table"},
	{content: "job,M,Customer due date,Total minutes\nA,3,15,3\nB,4,30,4\nMachine total:,7,,7\n", want: "2 1 0 3 0 4\n"},
	{content: "job,M,Material release date\nA,3,2026-01-03\n", want: "would change the makespan"},
	{content: "job,Saw,Saw setup (min)\nA,3,1\n", want: "is no machine"},
	{content: times + "\nfrom,to,time\nA,B,1\nB,A,2\n", want: "not a list of pairs"},
	{content: "No,Job,Machine,Time\n1,A,Saw,11\n2,A,Oven,12\n", want: "gives each line its own machine"},
	{content: "Job,Machine,Time\nA,1,11\nB,2,12\n", want: "gives each line its own machine"},
	{content: "Order,Product,Qty\n71,A,5\n72,A,3\n\n" + clean, want: `lists orders by "Product"`},
	{content: "Machine,Step,J1,J2\nOven,2,12,22\nSaw,1,11,21\n", want: "in the order in which jobs visit them"},
	{content: times + "Setup,5,6\n", want: `line 5: column A: "Setup" is no job`},
	{content: times + "Number of machines,1,2\n", want: "would change the makespan"},
	{content: clean + "\nInitial setups\n" + times, want: `with a row "start"`},
	{content: "job,Saw (pcs/h)\nA,30\n", want: "is a rate"},
	{content: "job,M,Qty ordered\nA,3,20\n", want: "not multiplied"},
	{content: "job,M,N\nA,3,#N/A\nB,4,#N/A\n", want: `"#N/A" is not a number`},
	{content: "job,Saw kg/h\nA,30\n", want: "is a rate"},
	{content: times + "Operator,Kim,Li\n", want: `-ignore "Operator" leaves it out`},
	{content: ",Flour 5 kg,Screws 100 pcs\nMill,1,2\n", want: "may be a job or a machine"},
	{content: times + "\nSaw (before the oven)\n" + byJob, want: "were used for Saw, Oven"},
	{content: byJob, want: "none of processing times"},
	{content: "A,11,12\nB,21,22\n", want: "the table starts with times"},
	{content: replace(clean, "B,21", `"B,21`), want: "line 3: extraneous or missing"},
}

func TestTablesAreReadOrRefused(t *testing.T) {
	for _, c := range tableCases {
		in, got, err := read(c.reader, c.content)
		if err != nil {
			got = err.Error()
		} else {
			got = numbers(in) + "\n" + got
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q:\n got %s\nwant %s", c.content, got, c.want)
		}
	}
}

func TestUnreadableTimesDoNotCostAMachine(t *testing.T) {
	for _, time := range []string{"1/2", "1 1/2", "1½", "10-15", "10'", "١٢", "0 days 01:30:00", "1:30:00 AM", "PT1H30M", "#DIV/0!"} {
		in, _, err := read(instance.Reader{}, "job,Saw,Oven\nA,"+time+",2\n")
		if err == nil || !strings.Contains(err.Error(), `is not a number (under "Saw"); -ignore "Saw"`) {
			t.Errorf("%s: %v, %v", time, in, err)
		}
	}
}

func TestNamesComeAsTyped(t *testing.T) {
	for name, c := range map[string]struct {
		reader  instance.Reader
		content string
	}{
		"Tür":       {content: "job,M\nT\xfcr,1\n"},
		"Дверь":     {instance.Reader{Encoding: charmap.Windows1251}, "job,M\n\xc4\xe2\xe5\xf0\xfc,1\n"},
		`3" pipe`:   {content: "job,M\n3\" pipe,1\n"},
		`a "b", c`:  {content: "job,M\n\"a \"\"b\"\", c\",1\n"},
		"=1+1":      {content: "job,M\n'=1+1,1\n"},
		"äöü\ufffd": {content: "job,M\näöü\xff,1\n"},
	} {
		if in, _, err := read(c.reader, c.content); err != nil || in.JobName(0) != name {
			t.Errorf("%s: %v, %v", name, in, err)
		}
	}
}
