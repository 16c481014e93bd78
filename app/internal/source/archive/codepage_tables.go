//go:build !js

package archive

import (
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

var (
	decodeShiftJIS = decoder(japanese.ShiftJIS)
	decodeEUCKR    = decoder(korean.EUCKR)
	decodeGBK      = decoder(simplifiedchinese.GB18030)
	decodeBig5     = decoder(traditionalchinese.Big5)
)
