// Command image is behind `make image`. Run it in the root of the checkout.
package main

import (
	"context"
	"fmt"
	"os"
	"slices"

	v1 "github.com/google/go-containerregistry/pkg/v1"

	"lqn.dev/operator/hack/internal/image"
)

func main() {
	if len(os.Args) < 4 {
		fmt.Fprintln(os.Stderr, "usage: image FILE NAME:TAG ARCHITECTURE...")
		os.Exit(2)
	}
	if err := run(context.Background(), os.Args[1], os.Args[2], os.Args[3:]); err != nil {
		fmt.Fprintln(os.Stderr, "Error:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, archivePath, name string, architectures []string) error {
	tagged, err := image.ParseName(name)
	if err != nil {
		return err
	}
	var images []v1.Image
	for i, architecture := range architectures {
		if slices.Contains(architectures[:i], architecture) {
			return fmt.Errorf("the architecture %s is given twice", architecture)
		}
		fmt.Printf("Building the manager and the worker for linux/%s.\n", architecture)
		built, err := image.Build(ctx, ".", architecture)
		if err != nil {
			return err
		}
		images = append(images, built)
	}
	if err := image.Write(archivePath, tagged, images...); err != nil {
		return err
	}
	fmt.Printf("Wrote %s, with the image %s.\n", archivePath, name)
	return nil
}
