package image

// An archive describes its blobs twice, as `docker save` does, because its
// readers differ:
//
//   - containerd, and so kind and Docker's containerd image store, reads the OCI
//     layout. There the name stands for an index of every architecture.
//   - Docker's classic image store reads manifest.json. It keeps one image under
//     a name, whatever its architecture, so that file lists only the first.

import (
	"archive/tar"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path"

	"github.com/distribution/reference"
	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/mutate"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
	"github.com/google/go-containerregistry/pkg/v1/types"
)

// ParseName reads an image's name as Docker and a kubelet do. It must have a tag.
func ParseName(name string) (reference.NamedTagged, error) {
	named, err := reference.ParseNormalizedNamed(name)
	if err != nil {
		return nil, fmt.Errorf("the image's name %q: %w", name, err)
	}
	tagged, hasTag := named.(reference.NamedTagged)
	if _, hasDigest := named.(reference.Digested); !hasTag || hasDigest {
		return nil, fmt.Errorf("the image's name %q must end in a tag, as %s does", name, DefaultName())
	}
	return tagged, nil
}

// Write saves one or more images, each of another architecture, under one name.
func Write(archivePath string, name reference.NamedTagged, images ...v1.Image) error {
	var a archive
	index := v1.IndexManifest{SchemaVersion: 2, MediaType: types.OCIImageIndex}
	for _, image := range images {
		descriptor, err := a.addImage(image)
		if err != nil {
			return err
		}
		index.Manifests = append(index.Manifests, descriptor)
	}
	content, err := json.Marshal(index)
	if err != nil {
		return err
	}
	named := a.addBlob(types.OCIImageIndex, content)
	named.Annotations = map[string]string{
		"io.containerd.image.name":          name.String(), // In full, which is how a kubelet asks for it.
		"org.opencontainers.image.ref.name": name.Tag(),
	}
	first, err := images[0].Manifest()
	if err != nil {
		return err
	}
	classic := tarball.Descriptor{Config: blobPath(first.Config.Digest), RepoTags: []string{reference.FamiliarString(name)}}
	for _, layer := range first.Layers {
		classic.Layers = append(classic.Layers, blobPath(layer.Digest))
	}
	err = errors.Join(
		a.addJSON("oci-layout", map[string]string{"imageLayoutVersion": "1.0.0"}),
		a.addJSON("index.json", v1.IndexManifest{SchemaVersion: 2, MediaType: types.OCIImageIndex, Manifests: []v1.Descriptor{named}}),
		a.addJSON("manifest.json", tarball.Manifest{classic}),
	)
	if err != nil {
		return err
	}
	out, err := os.Create(archivePath)
	if err != nil {
		return err
	}
	return errors.Join(pack(out, a.files, 0o644), out.Close())
}

type archive struct{ files []file }

func blobPath(digest v1.Hash) string { return path.Join("blobs", digest.Algorithm, digest.Hex) }

func (a *archive) addBlob(mediaType types.MediaType, content []byte) v1.Descriptor {
	digest, size, _ := v1.SHA256(bytes.NewReader(content)) // Reading from memory cannot fail.
	a.files = append(a.files, file{blobPath(digest), content})
	return v1.Descriptor{MediaType: mediaType, Digest: digest, Size: size}
}

func (a *archive) addJSON(name string, value any) error {
	content, err := json.Marshal(value)
	a.files = append(a.files, file{name, content})
	return err
}

// addImage adds an image's blobs, and returns its entry for an index.
func (a *archive) addImage(image v1.Image) (v1.Descriptor, error) {
	layers, layersErr := image.Layers()
	config, configErr := image.ConfigFile()
	rawConfig, rawConfigErr := image.RawConfigFile()
	manifest, manifestErr := image.RawManifest()
	if err := errors.Join(layersErr, configErr, rawConfigErr, manifestErr); err != nil {
		return v1.Descriptor{}, err
	}
	for _, layer := range layers {
		compressed, err := layer.Compressed()
		if err != nil {
			return v1.Descriptor{}, err
		}
		content, err := io.ReadAll(compressed)
		if err := errors.Join(err, compressed.Close()); err != nil {
			return v1.Descriptor{}, err
		}
		a.addBlob(types.OCILayer, content)
	}
	a.addBlob(types.OCIConfigJSON, rawConfig)
	descriptor := a.addBlob(types.OCIManifestSchema1, manifest)
	descriptor.Platform = config.Platform()
	return descriptor, nil
}

// Unpack puts the files of an archive's first image into a new folder, and returns the image's settings.
func Unpack(archivePath, dir string) (v1.Config, error) {
	image, err := tarball.ImageFromPath(archivePath, nil)
	if err != nil {
		return v1.Config{}, err
	}
	config, err := image.ConfigFile()
	if err != nil {
		return v1.Config{}, err
	}
	if err := os.Mkdir(dir, 0o755); err != nil {
		return v1.Config{}, err
	}
	flattened := mutate.Extract(image)
	defer flattened.Close()
	return config.Config, extract(flattened, dir)
}

// extract writes a tar archive's regular files into dir, with their modes whatever the umask.
func extract(packed io.Reader, dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	for archive := tar.NewReader(packed); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if header.Typeflag != tar.TypeReg {
			return fmt.Errorf("%s is not a regular file", header.Name)
		}
		content, err := io.ReadAll(archive)
		if err != nil {
			return err
		}
		err = errors.Join(
			root.MkdirAll(path.Dir(header.Name), 0o755),
			root.WriteFile(header.Name, content, 0o600),
			root.Chmod(header.Name, header.FileInfo().Mode()),
		)
		if err != nil {
			return err
		}
	}
}
