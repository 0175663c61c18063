package controllers

// The API server's replies about our kinds are slimmed before the cache decodes
// them, one object at a time. Otherwise a single object that does not decode
// would stop the watch on its kind, for every namespace.

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/runs"
)

// slimReplies is the transport of the cache, which only lists and watches.
type slimReplies struct{ next http.RoundTripper }

// RoundTrip implements http.RoundTripper.
func (t slimReplies) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := t.next.RoundTrip(request)
	if err != nil || response.StatusCode != http.StatusOK || !strings.Contains(request.URL.Path, "/apis/"+v1alpha1.GroupVersion.String()+"/") {
		return response, err
	}
	original := response.Body
	slimmed, out := io.Pipe()
	go func() { out.CloseWithError(slimStream(original, out)) }()
	response.Body, response.ContentLength = slimmedBody{slimmed, original}, -1
	return response, nil
}

type slimmedBody struct {
	*io.PipeReader
	original io.Closer
}

func (b slimmedBody) Close() error { return errors.Join(b.PipeReader.Close(), b.original.Close()) }

// slimStream copies a list, or the events of a watch. It returns io.EOF at their end.
func slimStream(from io.Reader, to io.Writer) error {
	in, out := json.NewDecoder(from), bufio.NewWriter(to)
	for {
		err := copyEach(in, out, "{", "}\n", func() error {
			key, err := in.Token()
			if err != nil {
				return err
			}
			fmt.Fprintf(out, "%q:", key)
			switch key {
			case "items":
				return copyEach(in, out, "[", "]", func() error { return copySlim(in, out) })
			case "object":
				return copySlim(in, out)
			}
			var value json.RawMessage
			if err := in.Decode(&value); err != nil {
				return err
			}
			_, err = out.Write(value)
			return err
		})
		if err != nil {
			return err
		}
		if err := out.Flush(); err != nil {
			return err
		}
	}
}

// copyEach copies the brackets and commas of an object or an array, and has each member copied.
func copyEach(in *json.Decoder, out io.Writer, opening, closing string, copyMember func() error) error {
	if _, err := in.Token(); err != nil {
		return err
	}
	fmt.Fprint(out, opening)
	for separator := ""; in.More(); separator = "," {
		fmt.Fprint(out, separator)
		if err := copyMember(); err != nil {
			return err
		}
	}
	_, err := in.Token()
	fmt.Fprint(out, closing)
	return err
}

func copySlim(in *json.Decoder, out io.Writer) error {
	var text json.RawMessage
	if err := in.Decode(&text); err != nil {
		return err
	}
	object, err := slimJSON(text)
	if err != nil {
		return err
	}
	return json.NewEncoder(out).Encode(object)
}

// slimJSON returns what the cache keeps of an object. A watch's errors and bookmarks, which have no name, stay whole.
func slimJSON(text json.RawMessage) (any, error) {
	var p parts
	if err := json.Unmarshal(text, &p); err != nil {
		return nil, err
	}
	metadata, err := readMetadata(p.Metadata)
	if err != nil || metadata.Name == "" {
		return text, nil //nolint:nilerr // The cache's own decoder judges it.
	}
	for _, kind := range runs.Kinds() {
		if kind.Name == p.Kind {
			r, err := p.outline(kind)
			if err != nil {
				return nil, err
			}
			err = keepSamples(r)
			runs.CopyStatus(r, kind.New())
			return r.Object(), err
		}
	}
	return slimRun(p, metadata), nil
}

// slimRun stalls a run that does not decode. A worker's token can write such a status: the
// API server takes more forms of a time than Go does.
func slimRun(p parts, metadata *metav1.ObjectMeta) *v1alpha1.SolverRun {
	run := &v1alpha1.SolverRun{TypeMeta: p.TypeMeta, ObjectMeta: *metadata}
	err := json.Unmarshal(p.Spec, &run.Spec)
	if err == nil && len(p.Status) > 0 {
		err = json.Unmarshal(p.Status, &run.Status)
	}
	if err != nil {
		run.Status = v1alpha1.SolverRunStatus{}
		runs.SetState(run, unusable(err), run.CreationTimestamp.Time)
	}
	run.Spec.Input, run.Status.Result = "", nil
	for i := range run.Status.Conditions {
		run.Status.Conditions[i].Message = runs.Clip(run.Status.Conditions[i].Message, maxCachedTextBytes)
	}
	return run
}
