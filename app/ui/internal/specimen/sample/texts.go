package sample

import "github.com/go-text/typesetting/language"

// writing is a script as one language uses it.
type writing struct {
	script   language.Script
	language language.Language
	text     string
	// words are those that mark a font for it, in the font's name or among the
	// design languages of its meta table, besides its script's own name.
	words []string
}

// writings holds pangrams, and phrases from the first article of the Universal
// Declaration of Human Rights. Of those for one script, the first that a font
// covers is the usual choice.
var writings = []writing{
	{language.Latin, "en", "The quick brown fox jumps over the lazy dog 0123456789", nil},
	{language.Latin, "en", "The quick brown fox jumps over the lazy dog", nil},
	{language.Latin, "en", "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG", nil},
	{language.Latin, "en", "the quick brown fox jumps over the lazy dog", nil},
	{language.Cyrillic, "ru", "Съешь же ещё этих мягких французских булок", nil},
	{language.Cyrillic, "ru", "СЪЕШЬ ЖЕ ЕЩЁ ЭТИХ МЯГКИХ ФРАНЦУЗСКИХ БУЛОК", nil},
	{language.Greek, "el", "Ξεσκεπάζω την ψυχοφθόρα βδελυγμία", nil},
	{language.Armenian, "hy", "Բոլոր մարդիկ ծնվում են ազատ ու հավասար", nil},
	{language.Georgian, "ka", "ყველა ადამიანი დაბადებულია თავისუფალი", nil},
	{language.Hebrew, "he", "דג סקרן שט בים מאוכזב ולפתע מצא חברה", nil},
	{language.Arabic, "ar", "نص حكيم له سر قاطع وذو شأن عظيم مكتوب على ثوب أخضر", nil},
	{language.Arabic, "ur", "تمام انسان آزاد اور حقوق و عزت کے اعتبار سے برابر پیدا ہوئے ہیں", []string{"urdu", "nastaliq", "nastaleeq"}},
	{language.Arabic, "fa", "تمام افراد بشر آزاد به دنیا می\u200Cآیند", []string{"persian", "farsi"}},
	{language.Ethiopic, "am", "የሰው ልጅ ሁሉ ሲወለድ ነጻና በክብርና በመብትም እኩልነት ያለው ነው", nil},
	{language.Devanagari, "hi", "सभी मनुष्यों को जन्मजात स्वतन्त्रता और समानता प्राप्त है", nil},
	{language.Bengali, "bn", "সমস্ত মানুষ স্বাধীনভাবে সমান মর্যাদা এবং অধিকার নিয়ে জন্মগ্রহণ করে", []string{"bangla"}},
	{language.Gurmukhi, "pa", "ਸਾਰਾ ਮਨੁੱਖੀ ਪਰਿਵਾਰ ਜਨਮ ਤੋਂ ਹੀ ਆਜ਼ਾਦ ਹੈ", nil},
	{language.Gujarati, "gu", "સર્વ માનવો જન્મથી સ્વતંત્ર અને સમાન હોય છે", nil},
	{language.Oriya, "or", "ସବୁ ମନୁଷ୍ୟ ଜନ୍ମକାଳରୁ ସ୍ୱାଧୀନ", []string{"odia"}},
	{language.Tamil, "ta", "மனிதப் பிறவியினர் சகலரும் சுதந்திரமாகவே பிறக்கின்றனர்", nil},
	{language.Telugu, "te", "మానవులెల్లరును జన్మతః స్వతంత్రులును సమానులును నగుదురు", nil},
	{language.Kannada, "kn", "ಎಲ್ಲಾ ಮಾನವರೂ ಸ್ವತಂತ್ರರಾಗಿಯೇ ಜನಿಸಿದ್ದಾರೆ", nil},
	{language.Malayalam, "ml", "മനുഷ്യരെല്ലാവരും തുല്യാവകാശങ്ങളോടും അന്തസ്സോടും", nil},
	{language.Sinhala, "si", "සියලු මනුෂ්\u200Dයයෝ නිදහස්ව උපත ලබා ඇත", nil},
	{language.Thai, "th", "เป็นมนุษย์สุดประเสริฐเลิศคุณค่า กว่าบรรดาฝูงสัตว์เดรัจฉาน", nil},
	{language.Lao, "lo", "ມະນຸດເກີດມາມີສິດເສລີພາບ ແລະ ສະເໝີໜ້າກັນ", nil},
	{language.Khmer, "km", "មនុស្សទាំងអស់កើតមកមានសេរីភាព និងសមភាព", nil},
	{language.Myanmar, "my", "လူတိုင်းသည် တူညီလွတ်လပ်သော ဂုဏ်သိက္ခာဖြင့်", []string{"burmese"}},
	{language.Tibetan, "bo", "འགྲོ་བ་མིའི་རིགས་རྒྱུད་ཡོངས་ལ་སྐྱེས་ཙམ་ཉིད་ནས", nil},
	{language.Han, simplifiedChinese, "人人生而自由，在尊严和权利上一律平等", []string{"sc", "cn", "gb", "hans"}},
	{language.Han, korean, "다람쥐 헌 쳇바퀴에 타고파", []string{"kr", "korean", "hangul", "kore", "hang"}},
	{language.Han, japanese, "すべての人間は、生まれながらにして自由である", []string{"jp", "japanese", "jpan"}},
	{language.Han, traditionalChinese, "人人生而自由，在尊嚴和權利上一律平等", []string{"tc", "tw", "hk", "hant"}},
	{language.Han, japanese, "いろはにほへと ちりぬるを わかよたれそ", nil},
}

// The languages whose fonts all count as Han, since they share so much.
const (
	japanese           language.Language = "ja"
	korean             language.Language = "ko"
	simplifiedChinese  language.Language = "zh-cn"
	traditionalChinese language.Language = "zh-tw"
)

// emoji is for a font that has them, whose first characters are signs such as "©".
// It has no spaces, which such a font makes as wide as an emoji.
const emoji = "😀🎉🌍🦊🍋🚲🌈🎨🐙🌻🍉🐝"
