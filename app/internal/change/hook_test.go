package change

// BeforeWrite has the tools call fail before each write and each rename.
func (t *Tools) BeforeWrite(fail func() error) { t.beforeWrite = fail }
