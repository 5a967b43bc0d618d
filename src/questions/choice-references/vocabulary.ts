// The words with which one choice speaks of the others. The lists are model-made. Each line holds several languages,
// because a bank does not say which language it is in. A word that ends in * stands for every word that begins so.

export const VOCABULARY = {
  /** "All" and "none". */
  all: `all none any every everything nothing no each todo toda todos todas ningun* nenhum* nada cualquier* calquera qualquer
    tots totes cap tout tous toutes aucun* rien tutt* nessun* toate toți niciun* nici alle alles allem kein* nichts
    sämtliche* geen allemaal alla allt alt inget ingen inga intet samtliga kaikki mikään kõik ükski wszystk* wszyscy
    żad* nic všech* vše všetk* žádn* žiadn* sve svi vse vsi ništa nijed* niti nobe* mind minden* mindegyik* egyik* visi
    visos visas viskas nė neviens neviena hepsi* tümü* tüm bütün hiçbir* hiç barcha* hamma* semua* tidak tiada bukan
    tất không lahat wala* yote zote hakuna все всё вся всі усі усе всех всички* ни нет ничего ничто никак* жод* немає
    нито никое све сви ништа ниједан барлығы барлық όλα όλες όλοι κανέν* καμία καμιά τίποτα كل جميع* كافة لا ليس همه
    تمام* هیچ* سب کوئی כל כול* אף सभी सब सर्व कोई एकही সব* সকল কোন* அனைத்து* எதுவு* எதுவும் 都 均 皆 全 全部 所有 无 無 没有
    沒有 すべて 全て いずれ どれ 모두 모든 전부 없* 아무* 어느 ทุก ทั้งหมด ไม่มี`,
  both: `both neither either ambos ambas ambdues entramb* ambele beide* båda bägge begge molemmat kumpikaan oba obie
    obě obe obidv* mindkett* mindkét abu ikisi* kedua* оба обе обидв* двете كلا كلاهما كلتا دونوں שתי שני दोनों উভয়*
    两者 兩者 二者 両方 どちらも 둘 ทั้งสอง`,
  count: `one two three four some several dos tres uno una dois duas três deux trois plusieurs due tre două zwei drei
    mehrere twee drie två kaksi dwie dwa trzy dvě dva dvije tři tri kettő két iki üç dua tiga hai два две дві три δύο
    τρεις اثنان اثنتان دو שתיים दो तीन 两 兩 두 สอง`,
  /** Words that point up or down the list. */
  above: `above below preceding foregoing previous aforementioned abovementioned aforesaid anterior* arriba acima
    precedent* précédent* dessus dessous sopra suddett* sus oben* obig* vorherig* vorig* vorstehend* vorgenannt*
    bovenstaand* hierboven voorgaand* ovan* ovenstående ovenfor ovennevnte ovennævnte yllä* edell* eelnev* ülal*
    eeltoodu* powyż* wyżej poprzedni* výše vyššie předchoz* predchádzaj* gore iznad zgoraj prethodn* fenti* előző*
    aukščiau iepriekš* yukarı* yuqori* atas diatas trên itaas nabanggit juu выше* предыдущ* вище* попередн* горе*
    горн* изнад жоғары* παραπάνω ανωτέρω προηγούμεν* سبق أعلاه السابق* بالا فوق مندرجہ לעיל הנל הקודמ* למעלה उपरोक्त
    उपर्युक्त ऊपर वरील* উপরের উপরোক্ত மேற்கண்ட* மேலே மேற்கூறிய* 以上 上述 上列 前述 上記 同上 上の 위 위의 상기 ข้างต้น ข้างบน ที่กล่าวมา`,
  /** Words that mean the other choices, wherever they stand. */
  these: `these those them others other listed mentioned given statement statements following estas estos ellas ellos
    demás otras outras autres altre anderen mencionad* citad* afirma* delas deles destas destes aquestes ces celles ceux proposition* queste questi
    elencat* acestea diese* davon genannt* aussage* deze genoemde dessa disse näistä mainit* neist nimetatu* tych nich
    wymienion* podan* uveden* naveden* našteto felsorolt* ezek* išvardint* minēt* bunlar* tersebut ini này перечисл*
    указан* назван* этих них переліч* перерах* зазнач* наведен* посочен* изброен* аталған* αυτά ذكر المذكور* هذه موارد
    کدام אלה אלו इनमें ये यापैकी hepsi* hiçbiri* هیچکدام ان কোনোটি* これら いずれ どれ 这些 這些 说法 說法`,
  /** "Answer" and "option", before a label. */
  choice: `answer answers option options choice choices alternative alternatives respuesta* opción opcion* alternativ*
    inciso* resposta* respostes opção opções alínea* réponse* choix rispost* opzion* răspuns* variant* antwort*
    optionen antwoord* optie opties svar svaren svarene svarsalternativ* vastaus vastauks* vaihtoeh* vastus* odpowied*
    odpověď odpovědi odpoveď odpovede možnost* odgovor* válasz* atsakym* atbild* seçene* cevap* javob* jawaban*
    jawapan pilihan opsi án sagot jibu majibu ответ ответы ответа ответов ответе вариант* відповід* варіант* отговор*
    одговор* жауап* απάντησ* επιλογή επιλογές الإجاب* إجاب* الخيار* خيار* الجواب گزینه* پاسخ* جواب* תשוב* התשוב* विकल्प*
    उत्तर पर्याय বিকল্প উত্তর 选项 選項 答案 選択肢 보기 선택지 선지 정답* ข้อ ตัวเลือก`,
  /** The same, in languages that put the label first. */
  choiceAfter: `şık şıkk* şıklar* seçene* válasz* javob* 选项 選項 项 項 번 番`,
  truth: `correct incorrect true false right wrong valid apply correct* incorrect* corret* incorret* ciert* cert certa
    certas certo certes verdader* verdadeir* falsa falsas falso falsos válid* errad* vrai* faux fausse* exacte* juste*
    bonne* vera vere giust* esatt* errat* corect* richtig* falsch* korrekt* stimmen stimmt zutreff* juist* onjuist*
    goed fout rätt fel riktig* rigtig* oikein oikea* väärin õige* poprawn* prawidłow* prawdziw* błędn* správn*
    nesprávn* točn* tačn* praviln* helyes* igaz hamis teising* pareiz* doğru* yanlış* benar betul salah đúng sai
    tama sahihi верн* верен неверн* правил* неправил* вірн* вярн* тачн* дұрыс σωστ* λάθος ορθ* صحيح* الصحيح* خاطئ* درست
    غلط נכונ* נכון הנכונ* सही गलत सत्य बरोबर সঠিক சரி* 对 對 正确 正確 错 錯 错误 錯誤 正しい 正解 誤り 맞* 옳* 틀* ถูก ถูกต้อง ผิด`,
  /** Words that make a sentence of one label: "only A", "not B". */
  only: `only just same except not see unlike solo sólo solamente só somente apenas seul* uniquement soltanto doar nur alleen endast
    bara kun vain tylko pouze jen samo csak tik yalnız* sadece faqat hanya chỉ только лише тільки само μόνο فقط רק
    केवल 只有 仅 僅 のみ 만 เฉพาะ`,
  join: `and or nor but not to through plus y o e u ni ou nem et ed né și sau und oder noch weder sowie sowohl als auch
    en of och og eller ja tai sekä või i oraz lub ani a nebo alebo aj ili in és vagy sem ir arba un ve veya ile va dan
    atau và hoặc at na и или і й та або және και ή و أو یا اور ו או וגם और तथा एवं व या आणि ও এবং மற்றும் 和 与 與 及 或
    跟 以及 と や または および 及び 와 과 및 또는 และ หรือ กับ`,
  verb: `is are was were can es son está están é são estão són est sont è sono sunt este ist sind zijn är er ovat on
    są jest jsou je sú su so yra adalah là είναι है हैं ہیں ہے 是 非 不是 可以 です である 이다 입니다 다`,
  filler: `the as de del la las el los le les l d du des ci os da das do dos delle dei degli di il mai dintre cele der
    die den dem het van av af z ze od az dari yang cả có nào các đều đáp phương câu ý ng sa mga ya из з із от од один одно
    одне τα το η οι τις από ما مما من شيء یک یکی هر میں سے نہیں אחת אחד में से नहीं নয় 的 不 の も でもない 는 은 이 가 의 중
    ทั้ง`,
  /** After one of these words, a letter or a number names a thing of the subject: "vitamin A". */
  subject: `vitamin* vitamín* witamin* витамин* вітамін* βιταμίν* فيتامين ویتامین ויטמין विटामिन 维生素 維生素 ビタミン 비타민 วิตามิน
    hepatit* hépatite* гепатит* influenza type types tipo tipos typ тип* group groups grupo* groupe* gruppe* групп*
    class classes clase* classe* klasse* point points punto* figure* figura* phase* factor factors chapter* grade*`,
};

/** The ordinals from "first" to "fourth", and "last". */
export const ORDINALS = [
  `first primer* primeir* premier* premièr* prima primo prime erste* eerste första første ensimmäi* pierwsz* první prv*
    első birinci ilk pertama перв* перш* първ* πρώτ* الأول* اول הראשונ* पहल* 第一 前两 前兩 前三 最初 첫* แรก`,
  `second segund* deuxième* seconde seconda secondo doua zweite* tweede andra toinen drugi druga drugie druh* második
    ikinci kedua втор* други* друга δεύτερ* الثاني* دوم השני* दूसर* 第二 둘째`,
  `third tercer* terceir* troisième* terza terzo treia dritte* derde tredje kolmas trzeci* třetí harmadik üçüncü ketiga
    трет* τρίτ* الثالث* سوم השלישי* तीसर* 第三 셋째`,
  `fourth cuart* quarta quarto quatrième* vierte* vierde fjärde czwart* čtvrt* dördüncü keempat четв* τέταρτ* الرابع*
    چهارم चौथ* 第四 넷째`,
];
export const LAST = `last next últim* dernier* dernièr* letzte* laatste sista ostatni* poslední последн* останн* τελευταί*
  الأخير* 最后 最後 마지막`;

/** The letters that label a list, in their order. Some scripts have two orders. */
export const ALPHABETS = [
  "a b c d e f g h",
  "α β γ δ ε",
  "а б в г д е",
  "ա բ գ դ ե",
  "ა ბ გ დ ე",
  "أ ب ج د ه",
  "الف ب پ ت",
  "א ב ג ד ה",
  "क ख ग घ ङ",
  "अ ब स द",
  "ক খ গ ঘ ঙ",
  "அ ஆ இ ஈ",
  "ก ข ค ง จ",
  "甲 乙 丙 丁 戊",
  "ア イ ウ エ オ",
  "가 나 다 라 마",
  "ㄱ ㄴ ㄷ ㄹ ㅁ",
];
export const ROMAN_NUMERALS = "i ii iii iv v vi vii viii";
