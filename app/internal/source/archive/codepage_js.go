package archive

import (
	"sync"
	"syscall/js"
)

// A browser has the same tables as x/text, both being the Encoding Standard's,
// so the check page need not download them.
var (
	decodeShiftJIS = browserDecoder("shift_jis")
	decodeEUCKR    = browserDecoder("euc-kr")
	decodeGBK      = browserDecoder("gb18030")
	decodeBig5     = browserDecoder("big5")
)

func browserDecoder(label string) func([]byte) string {
	decoder := sync.OnceValue(func() js.Value { return js.Global().Get("TextDecoder").New(label) })
	return func(raw []byte) string {
		array := js.Global().Get("Uint8Array").New(len(raw))
		js.CopyBytesToJS(array, raw)
		return decoder().Call("decode", array).String()
	}
}
