package ui

import (
	"context"
	"crypto/x509"

	"github.com/fontseal/fontseal/app/internal/jobs"
	"github.com/fontseal/fontseal/app/internal/judge"
)

// This file serves the dialogs that are not yet types of their own.

type (
	signersPart = window
)

type job struct{ ctx context.Context }

func (w *window) startJob(doing string, work func(*job, judge.Bench) func()) {
	w.jobs.Start(doing, func(j *jobs.Job) func() { return work(&job{j.Context()}, judge.Bench{}) })
}

func (w *window) showCertificate(cert *x509.Certificate) { w.viewer.show(cert) }
func (w *window) buildMenus()                            { w.menus.build() }
