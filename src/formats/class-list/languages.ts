// The headings of class lists, by language. Case, accents, spaces and punctuation do not count in a heading.

export interface Language {
  /** The code pages in which a file in this language is saved if it is not Unicode. The usual one comes first. */
  encodings: string[];
  /** A word for a student. Alone it heads the names, and beside another heading it adds nothing. */
  student: string;
  /** A whole name, or the part of the name that no other column has. */
  name: string;
  given: string;
  family: string;
  id: string;
  username?: string;
  /** A word for a class or a list, which is found in titles and in the headings of other columns. */
  group: string;
  isFamilyFirst?: boolean;
}

const WESTERN = ["windows-1252"];
const CENTRAL = ["windows-1250", "iso-8859-2"];

export const LANGUAGES: Language[] = [
  {
    encodings: [],
    student: "student students pupil pupils candidate candidates learner learners participant participants examinee",
    name: "name names fullname displayname sortablename legalname",
    given: "firstname firstnames givenname givennames first forename forenames fname given legalfirstname",
    family: "lastname surname familyname last lname family legallastname legalsurname",
    id: "id idnumber idno sid uid sisid sisuserid userid identifier rollno rollnumber regno registrationno registrationnumber matricno matricnumber matriculationnumber admissionno admissionnumber admno enrollmentno enrolmentnumber indexnumber upn lrn emplid orgdefinedid",
    username: "username login loginid sisloginid netid",
    group:
      "class classes classlist list roster register group section period grade year form course room term semester teacher instructor school boys girls male female attendance exam midterm quiz",
  },
  {
    encodings: WESTERN,
    student: "alumno alumna alumnos alumnoa estudiante estudiantes candidato participante",
    name: "nombre nombrecompleto",
    given: "nombres primernombre segundonombre",
    family: "apellido apellidos apellidopaterno apellidomaterno primerapellido segundoapellido apellido1 apellido2",
    id: "matricula numerodeid numerodeidentificacion identificacion dni nia rut cedula codigo legajo carnet nocontrol",
    username: "usuario nombredeusuario",
    group: "clase lista listado grupo curso grado seccion profesor profesora",
  },
  {
    encodings: WESTERN,
    student: "élève élèves étudiant étudiante étudiants candidat apprenant",
    name: "nom nomcomplet",
    given: "prénom prénoms",
    family: "nomdefamille nomdusage cognoms",
    id: "numérodidentification matricule identifiant ine codepermanent",
    username: "nomdutilisateur",
    group: "classe liste groupe professeur",
  },
  {
    encodings: WESTERN,
    student: "schüler schülerin schülerinnen teilnehmer teilnehmerin studierende",
    name: "vollständigername schülername",
    given: "vorname vornamen rufname",
    family: "nachname familienname zuname",
    id: "matrikelnummer matrikelnr matrnr matrikel mtknr idnummer schülernummer",
    username: "benutzername anmeldename",
    group: "klasse klassenliste gruppe kurs lehrer lehrerin",
  },
  {
    encodings: WESTERN,
    student: "aluno aluna alunos estudante discente alunno alunni studente studenti allievo",
    name: "nome nomecompleto nominativo",
    given: "primeironome nomepróprio",
    family: "sobrenome apelido últimonome cognome",
    id: "matricola númerodeidentificação codiceidentificativo ra",
    group: "turma série elenco gruppo",
  },
  {
    encodings: WESTERN,
    student: "leerling leerlingen elev elever oppilas opiskelija",
    name: "naam volledigenaam namn navn nimi",
    given: "voornaam roepnaam förnamn fornavn etunimi",
    family: "tussenvoegsel achternaam efternamn etternavn efternavn sukunimi",
    id: "studentnummer leerlingnummer studienummer opiskelijanumero",
    username: "gebruikersnaam användarnamn brukernavn",
    group: "klas groep klass luokka",
  },
  {
    encodings: CENTRAL,
    student: "uczeń uczniowie žák žiak učenik",
    name: "jméno meno nume",
    given: "imię imiona křestníjméno ime prenume",
    family: "nazwisko příjmení priezvisko prezime priimek numedefamilie",
    id: "numeralbumu nralbumu nrindeksu numerindeksu numerid učo",
    group: "klasa grupa třída trieda razred clasa",
  },
  {
    encodings: CENTRAL,
    student: "tanuló hallgató",
    name: "név teljesnév",
    given: "keresztnév utónév",
    family: "vezetéknév",
    id: "neptunkód azonosító",
    group: "osztály",
    isFamilyFirst: true,
  },
  {
    encodings: ["windows-1254"],
    student: "öğrenci",
    name: "isim",
    given: "ad adı",
    family: "soyad soyadı soyisim",
    id: "numara numarası okulno",
    group: "sınıf şube",
  },
  {
    encodings: ["windows-1251", "koi8-r", "cp866"],
    student: "студент ученик учащийся обучающийся учень",
    name: "фио піб име",
    given: "имя імя отчество",
    family: "фамилия прізвище презиме",
    id: "индивидуальныйномер номерзачетки идентификатор",
    username: "логин",
    group: "класс группа список клас група",
  },
  {
    encodings: ["windows-1253"],
    student: "μαθητής φοιτητής",
    name: "ονοματεπώνυμο",
    given: "όνομα",
    family: "επώνυμο επίθετο",
    id: "αμ αεμ αριθμόςμητρώου",
    group: "τάξη τμήμα",
  },
  {
    encodings: ["windows-1256"],
    student: "الطالب الطالبة التلميذ دانشجو",
    name: "الاسم اسم الاسمالكامل نام",
    given: "الاسمالأول",
    family: "اسمالعائلة الاسمالأخير اللقب النسب نامخانوادگی",
    id: "الرقمالجامعي رقمالهوية رقمالجلوس رقمالقيد شمارهدانشجویی",
    group: "الصف الفصل الشعبة",
  },
  {
    encodings: ["windows-1255"],
    student: "תלמיד התלמיד סטודנט",
    name: "שם שםמלא",
    given: "שםפרטי",
    family: "שםמשפחה",
    id: "תז תעודתזהות מספרזיהוי מזהה",
    group: "כיתה",
  },
  {
    encodings: ["gbk", "big5", "shift_jis"],
    student: "学生 學生 考生 生徒",
    name: "姓名 名字 氏名 名前",
    given: "名",
    family: "姓 姓氏",
    id: "学号 學號 考号 准考证号 学籍号 学籍番号",
    username: "用户名",
    group: "班级 班級 名单 名單 クラス 名簿",
  },
  { encodings: ["euc-kr"], student: "학생", name: "이름 성명", given: "", family: "성", id: "학번", group: "반 학년" },
  {
    encodings: ["windows-874"],
    student: "นักเรียน",
    name: "ชื่อ ชื่อสกุล",
    given: "",
    family: "นามสกุล",
    id: "รหัส รหัสนักศึกษา เลขประจำตัว",
    group: "ห้อง ชั้น",
  },
  {
    encodings: [],
    student: "họcsinh sinhviên",
    name: "họvàtên họtên",
    given: "tên",
    family: "họ họđệm họlót họvàtênđệm họvàtênlót",
    id: "mssv masv mahs mãsố mã",
    group: "lớp",
    isFamilyFirst: true,
  },
  {
    encodings: [],
    student: "siswa mahasiswa murid pelajar pesertadidik छात्र विद्यार्थी",
    name: "nama namalengkap नाम",
    given: "namadepan",
    family: "namabelakang उपनाम",
    id: "nim nis nisn npm अनुक्रमांक",
    group: "kelas कक्षा",
  },
];
