package compare

import "sync"

// once holds the results of work that is not to be done twice, since the formats of a style
// mostly have the same glyphs and the same kerning. It is safe for concurrent use.
type once[T any] struct {
	mu      sync.Mutex
	results map[digest]func() (T, error)
}

// do returns what the work gave when it was first done for the key.
func (o *once[T]) do(key digest, work func() (T, error)) (T, error) {
	o.mu.Lock()
	if o.results == nil {
		o.results = map[digest]func() (T, error){}
	}
	if o.results[key] == nil {
		o.results[key] = sync.OnceValues(work)
	}
	result := o.results[key]
	o.mu.Unlock()
	return result()
}
