package roots

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/fetch"
	"github.com/fontseal/fontseal/internal/text"
)

// MicrosoftURL is where Windows gets its list of roots. The roots lie beside it.
const MicrosoftURL = "http://ctldl.windowsupdate.com/msdownload/update/v3/static/trustedr/en/authroot.stl"

// Address returns where to fetch the list: $FONTSEAL_ROOTS_URL, for a network
// that has its own mirror, or else MicrosoftURL.
func Address() string { return cmp.Or(os.Getenv("FONTSEAL_ROOTS_URL"), MicrosoftURL) }

const (
	parallelRequests = 4
	maxRootSize      = 32 << 10 // real ones are under 3 KB

	// patience is how long the server may fail to give any root before the rest
	// are given up. Waiting for each of 400 to time out would take hours.
	patience = time.Minute
)

// Source says where to fetch roots from.
type Source struct {
	URL, Proxy string

	// SHA1 and SHA256 pin the root that must have signed the list, in lowercase
	// hexadecimal.
	SHA1, SHA256 string
}

// MicrosoftAt returns the source for Microsoft's list, or for a mirror of it. The
// pin is that of Microsoft Root Certificate Authority 2010.
func MicrosoftAt(address, proxy string) Source {
	return Source{address, proxy, "3b1efd3a66ea28b16697394703a72ca340a05bd5", "df545bf919a2439c36983b54cdfc903dfa4f37d3996d8d84b4c31eec6f3c163e"}
}

// Fetched is what came of a fetch.
type Fetched struct {
	Summary string   // in a sentence or two
	Missed  []string // for each root that could not be had, which and why
}

// Fetch downloads a list of roots and trusts them. It tells Microsoft's signed
// list from a plain one by its content. If it fails or ctx ends, nothing has
// changed. progress is told how many roots are done, by one goroutine at a time.
func (s Store) Fetch(ctx context.Context, from Source, progress func(done, total int)) (Fetched, error) {
	address, err := fetch.ParseURL(from.URL)
	if err != nil {
		return Fetched{}, err
	}
	data, err := fetch.Client{Timeout: time.Minute, MaxSize: certfile.MaxSize, Retries: 1, Proxy: from.Proxy}.Get(ctx, from.URL)
	if err != nil {
		return Fetched{}, fmt.Errorf("the roots could not be fetched: %w", err)
	}
	list, err := trust.ParseList(data)
	if errors.Is(err, trust.ErrNotList) {
		return s.keepPlain(address, data)
	} else if err != nil {
		return Fetched{}, err
	}
	stored, err := s.replaceable()
	if err != nil {
		return Fetched{}, err
	}
	d := newDownload(address, from.Proxy, stored)
	anchor, err := d.root(ctx, from.SHA1, from.SHA256)
	if err != nil {
		return Fetched{}, fmt.Errorf("the root that vouches for the list could not be had: %w", err)
	}
	if err := list.Verify(anchor); err != nil {
		return Fetched{}, err
	}
	if err := stored.checkSuccessor(list); err != nil {
		return Fetched{}, err
	}
	d.have[from.SHA256] = anchor
	certificates, missed := d.roots(ctx, list, progress)
	if err := ctx.Err(); err != nil {
		return Fetched{}, err
	}
	return s.keepSigned(Microsoft{list, data, time.Now(), certificates}, missed)
}

// keepPlain trusts a list that nothing signs. Whoever can alter it decides who
// is trusted, so plain http will do only within this computer.
func (s Store) keepPlain(address *url.URL, data []byte) (Fetched, error) {
	bundle, err := parse("the answer from "+address.Host, data)
	if err != nil {
		return Fetched{}, err
	}
	if host, _ := netip.ParseAddr(address.Hostname()); address.Scheme != "https" && !host.IsLoopback() {
		return Fetched{}, errors.New("a list of roots that is not signed is fetched over https only")
	}
	added, err := s.Add(FromMicrosoft, bundle.Certificates...)
	result := Fetched{Summary: bundle.Added(added)}
	for _, skipped := range bundle.Skipped {
		result.Missed = append(result.Missed, skipped.Error())
	}
	return result, err
}

// checkSuccessor refuses an older list, which would bring back the roots that
// Microsoft has since disabled.
func (m Microsoft) checkSuccessor(list *trust.List) error {
	if m.Fetched() && list.OlderThan(m.list) {
		return fmt.Errorf("that list, of %s, is older than the stored one, of %s", list.Date.Format(text.Date), m.list.Date.Format(text.Date))
	}
	return nil
}

func (s Store) keepSigned(fresh Microsoft, missed []string) (Fetched, error) {
	if len(fresh.certificates) == 0 {
		return Fetched{}, errors.New("none of the list's roots could be had")
	}
	added, err := s.added()
	if err != nil {
		return Fetched{}, err
	}
	var isNew int
	err = s.updateMicrosoft(func(stored *Microsoft) error {
		if err := stored.checkSuccessor(fresh.list); err != nil { // another copy may have fetched meanwhile
			return err
		}
		had := bySHA256(stored.certificates)
		for hash := range bySHA256(fresh.certificates) {
			if had[hash] == nil {
				isNew++
			}
		}
		*stored = fresh
		return nil
	})
	if err == nil && slices.ContainsFunc(added, Root.IsMicrosofts) {
		_, err = s.removeAdded(Root.IsMicrosofts)
	}
	summary := fmt.Sprintf("Now trusting %s of Microsoft's list of %s (%d new)", text.Count(len(fresh.certificates), "root"), fresh.list.Date.Format(text.Date), isNew)
	if len(missed) > 0 {
		summary += fmt.Sprintf("; %d could not be had", len(missed))
	}
	return Fetched{summary + ".", missed}, err
}

func hexSHA256(der []byte) string { return fmt.Sprintf("%x", sha256.Sum256(der)) }

func bySHA256(certificates [][]byte) map[string][]byte {
	all := map[string][]byte{}
	for _, der := range certificates {
		all[hexSHA256(der)] = der
	}
	return all
}

// download gets the roots that lie beside a list.
type download struct {
	list   *url.URL
	client fetch.Client
	have   map[string][]byte // by SHA-256
}

func newDownload(list *url.URL, proxy string, stored Microsoft) download {
	return download{list, fetch.Client{Timeout: 20 * time.Second, MaxSize: maxRootSize, Retries: 1, Proxy: proxy}, bySHA256(stored.certificates)}
}

func (d download) root(ctx context.Context, sha1, sha256 string) ([]byte, error) {
	if der := d.have[sha256]; der != nil {
		return der, nil
	}
	der, err := d.client.Get(ctx, d.list.ResolveReference(&url.URL{Path: sha1 + ".crt"}).String())
	if err == nil && hexSHA256(der) != sha256 {
		return nil, errors.New("the server gave something other than that certificate")
	}
	return der, err
}

// roots returns the wanted roots in the list's order, and a line for each other.
func (d download) roots(ctx context.Context, list *trust.List, progress func(done, total int)) (certificates [][]byte, missed []string) {
	entries := slices.DeleteFunc(slices.Clone(list.Roots), func(root trust.ListedRoot) bool { return !wanted(&root) })
	ctx, giveUp := context.WithCancel(ctx)
	defer giveUp()
	watch := time.AfterFunc(patience, giveUp)
	defer watch.Stop()
	var (
		group    errgroup.Group
		mu       sync.Mutex
		done     int
		got, why = make([][]byte, len(entries)), make([]error, len(entries))
	)
	group.SetLimit(parallelRequests)
	for i, entry := range entries {
		group.Go(func() error {
			got[i], why[i] = d.root(ctx, hex.EncodeToString(entry.SHA1[:]), hex.EncodeToString(entry.SHA256[:]))
			mu.Lock()
			defer mu.Unlock()
			if why[i] == nil {
				watch.Reset(patience)
			} else if ctx.Err() != nil {
				why[i] = errors.New("the server had stopped giving roots")
			}
			done++
			progress(done, len(entries))
			return nil
		})
	}
	_ = group.Wait() // each failure is in why
	for i, entry := range entries {
		if why[i] == nil {
			certificates = append(certificates, got[i])
		} else {
			missed = append(missed, fmt.Sprintf("“%s” (%x) could not be had: %v", text.Visible(entry.Name()), entry.SHA1[:4], why[i]))
		}
	}
	return certificates, missed
}
