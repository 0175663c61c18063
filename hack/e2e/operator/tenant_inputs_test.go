//go:build e2e

package operator

// Inputs that are within the API's limits, and cost far more than their size.

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"
)

// repeated joins n copies of a text, with the numbers from 0 in place of its #.
func repeated(n int, format, separator string) string {
	texts := make([]string, n)
	for i := range texts {
		texts[i] = strings.ReplaceAll(format, "#", fmt.Sprint(i))
	}
	return strings.Join(texts, separator)
}

func manifestOf(kind, name, spec string) string {
	return fmt.Sprintf(`{"apiVersion":"capacity.lqn.dev/v1alpha1","kind":%q,"metadata":{"name":%q},"spec":%s}`, kind, name, spec)
}

func jmva(name string, classes int, class, visitor, whatIf string) string {
	text := `<model><parameters><classes>` + repeated(classes, `<openclass name="`+class+`" rate="0.0001"/>`, "") +
		`</classes><stations><listation name="s"><servicetimes>` + repeated(classes, `<servicetime customerclass="`+visitor+`">1</servicetime>`, "") +
		`</servicetimes></listation></stations></parameters>` + whatIf + `</model>`
	return manifestOf("QueueingModel", name, fmt.Sprintf(`{"source":{"inline":%q}}`, text))
}

const oneClient = `{"name":"u","clients":1,"entries":[{"name":"u","demand":"1ms"}]}`

// whatIf has 20,000 values for each of 500 classes.
func whatIf() string {
	values := strings.TrimPrefix(repeated(20_001, "#", ";"), "0;")
	return jmva("what-if", 500, "c#", "c#", `<whatIf type="Arrival Rates" values="`+values+`"/>`)
}

// misspelt has 1,000 unknown names, and as many to suggest for each.
func misspelt() string {
	return jmva("misspelt", 1000, strings.Repeat("a", 40)+"#", strings.Repeat("b", 40)+"#x", "")
}

// wideModel has the tasks t0, t1 and so on.
func wideModel(name string, tasks int) string {
	return manifestOf("LayeredModel", name, `{"tasks":[`+oneClient+","+repeated(tasks, `{"name":"t#","entries":[{"name":"e#","demand":"1ms"}]}`, ",")+`]}`)
}

// wideSearch gives the same values to 64 parameters.
func wideSearch(name, model, values string) string {
	parameters := repeated(64, `{"path":"tasks.t#.threads",`+values+`,"unitCost":1}`, ",")
	return manifestOf("ModelSweep", name, fmt.Sprintf(`{"modelRef":{"name":%q},"goal":"MinimizeCost","parameters":[%s]}`, model, parameters))
}

func manyFaults(objectives int) string {
	return manifestOf("LayeredModel", "many-faults", `{"tasks":[`+oneClient+`],"objectives":[`+repeated(objectives, "1", ",")+`]}`)
}

// expanding is 50 KB, and stands for 900,000 activities.
func expanding(name string) string {
	entries := strings.ReplaceAll(repeated(9, `{"name":"e@-#","parallelCalls":[{"to":"leaf","mean":1000}]}`, ","), "@", "#")
	tasks := repeated(100, `{"name":"t#","entries":[`+entries+`]}`, ",")
	return manifestOf("LayeredModel", name, `{"tasks":[`+oneClient+`,{"name":"leaf","entries":[{"name":"leaf","demand":"1ms"}]},`+tasks+`]}`)
}

// bomb is a result that unpacks to the given JSON, with millions of empty objects in place of its #.
func bomb(t testing.TB, text string, megabytes int) []byte {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err := io.WriteString(packer, strings.Replace(text, "#", strings.Repeat("{},", megabytes*1e6/3)+"{}", 1))
	must(t, err)
	must(t, packer.Close())
	return packed.Bytes()
}
