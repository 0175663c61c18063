package calibration

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func BenchmarkLongSeries(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 6))
	var csv strings.Builder
	csv.WriteString("time,entries.get.throughput,processors.app.utilization,entries.get.responseTimeSeconds\n")
	for i := range 100_000 {
		rate := 200 - 150*math.Cos(2*math.Pi*float64(i)/288)
		busy := rate * 0.008 / 4
		fmt.Fprintf(&csv, "%d,%.5g,%.4g,%.4g\n", 1_700_000_000+300*i, rate, busy*(1+0.02*random.NormFloat64()), 0.03+0.008/(1-busy))
	}
	m := parse(b, "LayeredModel", pods, nil)
	for b.Loop() {
		if _, err := study(b, m, csv.String()).Fit(b.Context(), Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
