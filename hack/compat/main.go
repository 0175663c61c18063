// Compat holds the checkout to what past releases promised. docs/development.md
// says what it compares, and what to do when it fails.
//
//	compat [-programs FOLDER] check     make compat
//	compat [-programs FOLDER] record    make record-release
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"

	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/hack/internal/release"
)

func main() {
	programs := flag.String("programs", inCheckout("bin"), "the `folder` of lqn, manager and worker")
	flag.Parse()
	command := map[string]func(context.Context, string) error{"check": check, "record": record}[flag.Arg(0)]
	if command == nil || flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: compat [-programs FOLDER] check|record")
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	folder, err := filepath.Abs(*programs)
	if err == nil {
		err = command(ctx, folder)
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "compat:", err)
		os.Exit(1)
	}
}

func inCheckout(path string) string { return filepath.Join(localcluster.Root(), path) }

// surface observes the checkout and its programs.
func surface(ctx context.Context, programs string) (release.Facts, error) {
	facts := release.Facts{}
	return facts, errors.Join(
		addGoNames(ctx, facts, localcluster.Root()),
		addFlags(ctx, facts, programs),
		addOutputs(ctx, facts, programs),
		addExitCodes(ctx, facts, programs),
		addChartValues(facts),
	)
}

func check(ctx context.Context, programs string) error {
	records, err := release.All()
	if err != nil {
		return err
	}
	current, err := surface(ctx, programs)
	if err != nil {
		return err
	}
	var failed error
	for _, r := range records {
		found, err := breaks(ctx, r, current)
		for _, line := range found {
			fmt.Printf("BREAKS %s  %s\n", r.Version, line)
		}
		if err != nil {
			return err
		}
		if len(found) > 0 {
			failed = errors.New("the checkout breaks a release; see \"Release gates\" in docs/development.md")
		} else {
			fmt.Printf("All that %s promised is kept.\n", r.Version)
		}
	}
	return failed
}

// breaks lists the promises of one release that the checkout does not keep.
func breaks(ctx context.Context, r release.Record, current release.Facts) ([]string, error) {
	released, err := r.Facts(release.SurfaceFile)
	if err != nil {
		return nil, err
	}
	var found []string
	for _, fact := range released.Without(current) {
		found = append(found, "lost "+fact)
	}
	ofCRDs, crdErr := crdBreaks(r)
	ofGo, goErr := goBreaks(ctx, r)
	return append(append(found, ofCRDs...), ofGo...), errors.Join(crdErr, goErr)
}
