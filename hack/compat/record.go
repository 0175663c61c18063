package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"sigs.k8s.io/yaml"

	"lqn.dev/operator/hack/internal/release"
)

// resultCommands write the files of release.ResultsFolder.
var resultCommands = map[string]string{
	"shop.json":    "lqn solve shop.yaml -o json",
	"calls.yaml":   "lqn solve calls.yaml --method auto -o yaml",
	"several.json": "lqn solve network.yaml steps.yaml -o json",
	"grid.yaml":    "lqn sweep shop.yaml grid.yaml -o yaml",
	"search.json":  "lqn sweep calls.yaml search.yaml -o json",
}

// record writes the record of the programs' version. It never replaces one.
func record(ctx context.Context, programs string) error {
	printed, err := output(prepare(ctx, programs, "lqn version"))
	if err != nil {
		return err
	}
	r := release.Record{Version: strings.Fields(string(printed))[1]}
	if err := os.Mkdir(r.Path(), 0o755); err != nil {
		return fmt.Errorf("each version is recorded once: %w", err)
	}
	if err := fill(ctx, r, programs); err != nil {
		return errors.Join(err, os.RemoveAll(r.Path()))
	}
	fmt.Println("Recorded", r.Path())
	return nil
}

func fill(ctx context.Context, r release.Record, programs string) error {
	facts, err := surface(ctx, programs)
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(r.Path(release.SurfaceFile), facts.Text(), 0o644),
		recordGo(ctx, r),
		recordCRDs(r),
		recordResults(ctx, r, programs),
		recordCluster(ctx, r, programs),
	)
}

func recordResults(ctx context.Context, r release.Record, programs string) error {
	if err := os.Mkdir(r.Path(release.ResultsFolder), 0o755); err != nil {
		return err
	}
	for name, line := range resultCommands {
		printed, err := output(prepare(ctx, programs, line))
		if err == nil {
			err = os.WriteFile(r.Path(release.ResultsFolder, name), printed, 0o644)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func recordCRDs(r release.Record) error {
	all, err := currentCRDs()
	if err != nil {
		return err
	}
	var documents []any
	for _, c := range all {
		for _, version := range c.Spec.Versions {
			dropDescriptions(version.Schema.OpenAPIV3Schema)
		}
		documents = append(documents, map[string]any{"apiVersion": c.APIVersion, "kind": c.Kind, "metadata": c.ObjectMeta, "spec": c.Spec})
	}
	return writeDocuments(r.Path(release.CRDFile), documents)
}

// dropDescriptions takes out what promises nothing, and is most of a CRD's size.
func dropDescriptions(s *schema) {
	if s == nil {
		return
	}
	s.Description = ""
	for name, field := range s.Properties {
		dropDescriptions(&field)
		s.Properties[name] = field
	}
	dropDescriptions(items(s))
	dropDescriptions(values(s))
}

func writeDocuments[T any](path string, documents []T) error {
	texts := make([][]byte, len(documents))
	for i, document := range documents {
		var err error
		if texts[i], err = yaml.Marshal(document); err != nil {
			return err
		}
	}
	return os.WriteFile(path, bytes.Join(texts, []byte("---\n")), 0o644)
}
