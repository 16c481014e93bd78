package archive

import "syscall/js"

// A browser has the same tables as x/text, both being the Encoding Standard's,
// so the check page need not download them.
var (
	decodeShiftJIS = browserDecoder("shift_jis")
	decodeEUCKR    = browserDecoder("euc-kr")
	decodeGBK      = browserDecoder("gb18030")
	decodeBig5     = browserDecoder("big5")
)

func browserDecoder(label string) func([]byte) string {
	return func(raw []byte) string {
		array := js.Global().Get("Uint8Array").New(len(raw))
		js.CopyBytesToJS(array, raw)
		return js.Global().Get("TextDecoder").New(label).Call("decode", array).String()
	}
}
