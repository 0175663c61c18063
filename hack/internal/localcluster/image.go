package localcluster

import (
	"context"
	"errors"
	"os"
	"runtime"

	"lqn.dev/operator/hack/internal/image"
	"lqn.dev/operator/hack/internal/process"
	"lqn.dev/operator/hack/internal/standin"
)

// nodeImage returns those of the node's options that say what it runs, and how.
// See Options.ImageDir.
func (c *Cluster) nodeImage(ctx context.Context, dir string) (node standin.Options, err error) {
	node = standin.Options{Image: image.Repository, ImageDir: dir, Entrypoint: "/manager"}
	if dir != "" {
		return node, nil
	}
	if !process.CanConfine() {
		node.ImageDir, err = BuildPrograms(ctx)
		return node, err
	}
	name, err := image.ParseName(image.DefaultName())
	if err != nil {
		return node, err
	}
	built, err := image.Build(ctx, Root(), runtime.GOARCH)
	if err != nil {
		return node, err
	}
	archive := c.path("image.tar")
	if err := image.Write(archive, name, built); err != nil {
		return node, err
	}
	node.ImageDir = c.path("image")
	settings, err := image.Unpack(archive, node.ImageDir)
	if err := errors.Join(err, os.Remove(archive)); err != nil {
		return node, err
	}
	node.Entrypoint, node.ImageVariables, node.User = settings.Entrypoint[0], settings.Env, settings.User
	return node, nil
}
