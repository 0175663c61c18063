package measurements

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"
)

var quantities = []Quantity{
	{Name: "entries.café.throughput", Unit: PerSecond}, {Name: "processors.db.utilization", Unit: Share}, {Name: "entries.café.responseTimeSeconds", Unit: Seconds},
}

// expand spells out the names X, U and R.
var expand = strings.NewReplacer("<X>", quantities[0].Name, "<U>", quantities[1].Name, "<R>", quantities[2].Name).Replace

func TestFormsOfOneTable(t *testing.T) {
	want := map[string][]float64{quantities[0].Name: {1234.5, 1200}, quantities[1].Name: {0.45, math.NaN()}, quantities[2].Name: {0.012, 1.5}}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(expand("<X>\t<U>\t<R>\r\n1234.5\t0.45\t0.012\r\n1200\t\t1.5\r\n"))
	for name, text := range map[string]string{
		"plain":                   "<X>,<U>,<R>\n1234.5,0.45,0.012\n1200,,1.5",
		"byte-order mark":         "\ufeff<X>,<U>,<R>\r\n1234.5,0.45,0.012\r\n1200,NaN,1.5\r\n",
		"UTF-16 with tabs":        utf16,
		"decimal commas":          "Zeit;<X>;<U>;<R>\n01.02.2026 10:00;1.234,5;0,45;0,012\n01.02.2026 10:05;1.200;#NV;1,500\n",
		"quoted commas":           `<X>,<U>,<R>` + "\n" + `"1 234,5","45 %","0,012"` + "\n" + `1 200,-,"1,5"`,
		"thousands":               "<X>,<U>,<R>\n\"1,234.5\",0.45,1.2e-2\n\"1,200\",null,1.500\n",
		"dashboard":               "sep=,\n\"Time\",\"<X>\",\"<U>\",\"<R>\"\n2026-02-01 10:00:00,1.2345K req/s,45%,12 ms\n2026-02-01 10:05:00,1200 req/s,,1.50 s\n",
		"empty rows":              "\n,,,\nWhen,<X>,<U>,<R>,\n10:00,1234.5,0.45,0.012,\n,,,,\n\n10:05, 1200 ,n/a,1.5\n",
		"a row of units":          "time,<X>,<U>,<R>\nhh:mm,req/min,%,ms\n10:00,74070,45,12\n10:05,72000,,1500\n",
		"units in brackets":       "<X>,<U>,<R>\n[1/s],(%),[milliseconds]\n1234.5,45,12\n1200,,1500\n",
		"units as a comment":      "time,<X>,<U>,<R>\n# units,k/s,-,in ms\n1,1.2345,0.45,12\n2,1.2,,1500\n",
		"units above the header":  "s⁻¹,percent,ms\n<X>,<U>,<R>\n1234.5,45,12\n1200,,1500\n",
		"a name like a summary's": "service,<X>,<U>,<R>\nmedia,1234.5,0.45,0.012\nmedia,1200,,1.5\n",
		"newest first":            "time,<X>,<U>,<R>\n10:05,1200,,1.5\n10:00,1234.5,0.45,0.012\n",
		"dates out of order":      "date,time,<X>,<U>,<R>\n02.01.2026,00:00,1200,,1.5\n01.01.2026,23:55,1234.5,0.45,0.012\n",
		"units in the header":     "<X> (req/min),<U> %,<R> [ms]\n74070,45,12\n72000,,1500\n",
		"letter case":             " ENTRIES.CAFÉ.THROUGHPUT ,status.processors.DB.Utilization,<R>,unix_timestamp\n1234.5,.45,0.012,1700000000\n1200,,1.5,1700000300",
		"other word marks":        "<X>,Processors.D-B.Utilization,entries.café.response_time seconds\n1234.5,0.45,0.012\n1200,,1.5",
	} {
		table, err := Read([]byte(expand(text)), quantities)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if diff := cmp.Diff(want, table.Columns, cmpopts.EquateNaNs()); diff != "" || len(table.Warnings) > 0 {
			t.Errorf("%s: %s %v", name, diff, table.Warnings)
		}
	}
}

func TestNamesTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                         "no column is named for a figure",
		"<X>\n":                                    "line 1: there are no measurements",
		"time,entries.cafe.thruput\n1,2":           `"entries.cafe.thruput" matches nothing in the model, and is left out; the nearest is <X>`,
		"<X>,db utilization\n1,2":                  "the nearest is <U>",
		"<X>,<U>\n1,":                              `the column "<U>" is empty`,
		"<X>,<X>\n1,2":                             "two columns are named",
		"<X>;<U>\n\n1,234;1":                       `line 3: <X>: the comma in "1,234" could mark decimals or thousands`,
		"<X>;<U>\n1.200;5%\n1.400;6%":              `line 2: <X>: the point in "1.200" could mark decimals or thousands`,
		"<X>,<U>\n900,0.45\n1.000,0.5":             `line 3: <X>: the point in "1.000" could mark decimals or thousands`,
		"<X>;<U>\n1,5;5%\n2.5;5%\n1.400;6%":        `line 4: <X>: the point in "1.400" could mark`,
		"<X>,<R> (s)\n/s,ms\n1,2":                  `line 2: the unit "ms" contradicts the column's name`,
		"<X>,<R>\n/s,ticks\n1,2":                   `line 2: <R>: in this row of units, "ticks" is not a unit of time`,
		"<X>,<U>\n1,0.5\n<U>,<X>\n0.5,1":           "line 3: this header differs from that on line 1",
		"users,<X>\n1,2\n2,3":                      `the column "users" matches nothing`,
		"time,<X>,cpu time\n1,2,3":                 `the column "cpu time" matches nothing`,
		"<X>\t<U>\n1.200\t5%":                      "could mark decimals or thousands; write",
		"time,<X>\n0,10\n1,20\n2,40\n3,70":         "line 5: the row's values are the sums of the other rows', but it has a time",
		"<X>,<U>\n600,10%\n1200,20%\n/min,%":       "line 4: a row of units applies to the rows below it",
		"day,<X>\nMon,10\nTue,50\nWed,30\nWeek,30": "line 5: the row's values are the means",
		"<X>,,<U>\n1,2,0.5":                        "column 2 has values and no name",
		"<X>,<U>\n12,5,0,4":                        "line 2: the row has 4 cells",
		"<X>,<U>\n12,45\n13,50":                    "line 2: <U>: 45 is not a share from 0 to 1",
		"<X>,<U>\n12,busy":                         `"busy" is not a number`,
		"<X>,<U>\n1.2.3,0.5":                       `"1.2.3" is not a number`,
		"<X>,<U>\n12 ms,0.5":                       `"ms" is not a unit of rate`,
		"<X>,<R> (parsecs)\n12,1":                  `"parsecs" is not a unit of time`,
		"<X>,<U>\n1e300,0.5":                       "too large",
		"t,<X>,<U>\n\"a,1,0.5\nb,2,0.5\nc,1,1":     "line 2: a quote opens here",
	} {
		table, err := Read([]byte(expand(text)), quantities)
		if err == nil {
			err = table.Warnings
		}
		if !strings.Contains(err.Error(), expand(want)) {
			t.Errorf("%q gives %q, want %q", text, err, expand(want))
		}
	}
}

// Each file has the rates 10, 20, 40 and 30, and other lines that must be named.
func TestNamesEachLineThatItLeavesOut(t *testing.T) {
	const header, rows = "time,<X>,<U>\n", "9:00,10,10%\n9:05,20,20%\n9:10,40,40%\n9:15,30,30%\n"
	const bare = "10,10%\n20,20%\n40,40%\n30,30%\n"
	cases := map[string]string{
		"Load test, \"February\n" + header + rows:                                     "line 1: this line is above the header",
		"Total,100,100%\n" + header + rows:                                            "line 1: this line is above the header",
		header + "# lunch\n" + rows + "Exported today\n":                              "line 2: this line is taken for a comment, and is left out; likewise on line 7",
		header + rows + "#9:20,50,50%\n":                                              "line 6: this line is taken for a comment",
		header + rows + strings.ToUpper(expand(header)):                               "line 6: the header is repeated",
		header + rows + "9:20,,\n":                                                    "line 6: the row has no measurements",
		header + rows + "9:15,30,30%\n":                                               "line 6: the row repeats an earlier one",
		header + rows + "Whole week,7,7%\n":                                           "line 6: the row has words where the others have a time",
		header + rows + ",100,100%\n":                                                 "line 6: the row has no time, and its values are the sums",
		header + rows + ",100,25%\n,25,25%\n":                                         "line 7: the row has no time, and its values are the means",
		header + ",40,40%\n" + rows:                                                   "line 2: the row has no time, and its values are the maxima",
		header + strings.Replace(rows, "9:10", ",30,30%\n9:10", 1):                    "line 4: the row has no time, and its values are the subtotals",
		header + strings.Replace(rows, "9:10", "", 1):                                 "line 4: the row has no time, unlike the others, and is taken for an interval",
		header + strings.Replace(rows, "9:10", "9:05", 1):                             "line 4: the row has the time of an earlier one",
		header + strings.Replace(rows, ",40%", "", 1):                                 "line 4: the row has fewer cells",
		"<X>,<U>\n" + bare + "100,100%\n":                                             "line 6: the row has no time, and its values are the sums",
		"<X>,<U>\n100,25%\n" + bare:                                                   "line 2: the row has no time, and its values are the sums",
		"<X>,<U>,note\n" + strings.ReplaceAll(bare, "\n", ",\n") + "25,25%,average\n": `line 6: the row "average" is taken for a summary`,
	}
	for _, label := range []string{"Sum", "TOTAL:", "Grand Total", "Average", "Max", "Summary", "Summe", "Gesamtergebnis", "Ø", "Moyenne", "Média", "Итого", "合计"} {
		cases["run,<X>,<U>\nlow,10,10%\nsome,20,20%\nhigh,40,40%\nusual,30,30%\n"+label+",7,7%\n"] = `line 6: the row "` + label + `" is taken for a summary`
	}
	for text, want := range cases {
		table, err := Read([]byte(expand(text)), quantities)
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if diff := cmp.Diff([]float64{10, 20, 40, 30}, table.Columns[quantities[0].Name]); diff != "" || !strings.Contains(table.Warnings.Error(), want) {
			t.Errorf("%q warns %q, want %q %s", text, table.Warnings, want, diff)
		}
	}
}

func TestDoubtfulMarks(t *testing.T) {
	for _, c := range []struct {
		text, said string
		want       float64
	}{
		{"<X>;<U>\n1.200;60%\n900;45%", "is read as marking thousands", 1200},
		{"<X>\t<U>\n1,200\t60%\n900\t45%", "is read as marking thousands", 1200},
		{"<X>;<U>\n1,200;60%\n2;45%", "is read as marking decimals", 1.2},
		{"<X>,<U>\n1.200,60%\n1.400,70%", "is read as marking decimals", 1.2},
		{"<X>;<U>\n1.200;60,5%", "", 1200},
		{"<X>;<U>\n1.200;0.6", "", 1.2},
		{"<X>;<U>\n1.200;1.000\n0.900;1", "", 1.2},
		{"<X>;<U>\n1.200;5%\n1.200.000;5%", "", 1200},
	} {
		table, err := Read([]byte(expand(c.text)), quantities)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got, said := table.Columns[quantities[0].Name][0], table.Warnings.Error(); got != c.want || !strings.Contains(said, c.said) || c.said == "" && said != "" {
			t.Errorf("%q gives %g and warns %q, want %g and %q", c.text, got, said, c.want, c.said)
		}
	}
}

func TestNameLines(t *testing.T) {
	if got, want := NameLines([]int{9, 2, 3, 4, 7, 10}), "lines 2 to 4, 7, 9 and 10"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCoresAsKubernetesWritesThem(t *testing.T) {
	counts := []Quantity{{Name: "busyCores", Unit: Cores}, {Name: "clients", Unit: Count}}
	for _, text := range []string{
		"busyCores\n517m\n2", "busyCores\n517000000n\n2000000u", "busyCores (m)\n517\n2000", "busyCores [millicores]\n517\n2 cores",
	} {
		table, err := Read([]byte(text), counts)
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if diff := cmp.Diff([]float64{0.517, 2}, table.Columns["busyCores"]); diff != "" {
			t.Errorf("%q: %s", text, diff)
		}
	}
	for text, want := range map[string]string{"clients\n517m": "not a unit of a count", "busyCores\n517Mi": "not a unit of cores"} {
		if _, err := Read([]byte(text), counts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"<X>,<U>\n1,0.5", "sep=;\n<X>;<R> (ms)\n1.234,5;\"1 ms\"", "<U>\n45%\n\xff"} {
		f.Add([]byte(expand(seed)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		table, err := Read(data, quantities)
		if err != nil {
			return
		}
		for name, column := range table.Columns {
			for _, value := range column {
				if math.IsInf(value, 0) || len(column) != len(table.Lines) {
					t.Fatalf("%s is %v, on %d lines", name, column, len(table.Lines))
				}
			}
		}
	})
}
