import { utils, write } from "@e965/xlsx";
import iconv from "iconv-lite";
import { parseClassList } from "../../src/formats/class-list/read.js";

const read = (content, options?) => parseClassList({ filename: "class.csv", bytes: Buffer.from(content), options });
const errorsOf = ({ problems }) => problems.filter(({ severity }) => severity === "error");

/** Each candidate as "id|name|email", without the parts that they lack. The list must raise no doubt. */
async function candidatesOf(content, options?) {
  const list = await read(content, options);
  expect(errorsOf(list)).toEqual([]);
  return list.candidates.map(({ id, name, email }) => [id, name, email].filter(Boolean).join("|"));
}

const CANVAS = "Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (101)\n";
const CANVAS_CLASS = `${CANVAS}    Points Possible,,,,,10.00\n"A, Student",11,1001,a,Group 1,8.00\n"B, Student",12,1002,b,Group 1,7.00\n"Student, Test",13,,0f3c,Group 1,`;

test.each([
  ["Canvas", CANVAS_CLASS, ["11|A, Student", "12|B, Student"]],
  [
    "Canvas with manual posting",
    `${CANVAS},,,,,Manual Posting\n    Points Possible,,,,,10.00\n"A, Student",11,1001,a,Group 1,8.00`,
    ["11|A, Student"],
  ],
  [
    "Canvas with two name columns and a translated test student",
    `LastName;FirstName;ID;SIS Login ID;Section\n    Points Possible;;;;\nUno;Sitio;1;a;G\nteste;Aluno de;2;${"0f3c".repeat(10)};G`,
    ["1|Sitio Uno"],
  ],
  [
    "Moodle with namesakes",
    "First name,Last name,ID number,Email address\nStudent,A,1001,a1@x.org\nStudent,A,1002,a2@x.org\nStudent,B,,b@x.org",
    ["1001|Student A|a1@x.org", "1002|Student A|a2@x.org", "Student B|b@x.org"],
  ],
  [
    "Moodle in French",
    "Nom de famille,Prénom,Numéro d’identification,Adresse de courriel\nA,Étudiant,1001,a@x.org\nB,Étudiant,1002,b@x.org",
    ["1001|Étudiant A|a@x.org", "1002|Étudiant B|b@x.org"],
  ],
  [
    "Moodle without ID numbers",
    "First name,Surname,ID number,Email address,Last downloaded from this course\nSeat,One,,a@x.org,1700000000",
    ["Seat One|a@x.org"],
  ],
  [
    "Brightspace",
    "OrgDefinedId,Username,Last Name,First Name,Email,End-of-Line Indicator\n#007,#one,One,Seat,a@x.org,#\n#ZZDemo.1,#zz,ZZDemo,ZZStudent,,#",
    ["007|Seat One|a@x.org"],
  ],
  [
    "Blackboard",
    iconv.encode(
      '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"\t"Availability"\n"One"\t"Seat"\t"sone"\t"1001"\t""\t"Yes"\n"T_PreviewUser"\t"T"\t"t_previewuser"\t""\t""\t"Yes"',
      "utf-16",
    ),
    ["sone|Seat One"],
  ],
  [
    "Google Classroom",
    "Last Name,First Name,Email Address,Quiz\nDate,,,4 Sep\nPoints,,,20\nClass average,,,16\nOne,Seat,a@x.org,18",
    ["Seat One|a@x.org"],
  ],
  [
    "a title",
    "Class 7B,,\n,,\nNo.,Name,Email\n1,Student A,a@x.org\n2,Student B,b@x.org",
    ["Student A|a@x.org", "Student B|b@x.org"],
  ],
  ["pupils", "Pupil,Class\nStudent A,7B\nStudent B,7B", ["Student A", "Student B"]],
  [
    "groups, repeated headings and a total",
    "Name,ID\nBoys,\nSeat One,001\nName,ID\nGirls,\nSeat Two,002\nSeat Two,002\nTotal,2",
    ["001|Seat One", "002|Seat Two"],
  ],
  ["staff", "Name,Role\nSeat One,Student\nDesk One,Teacher", ["Seat One"]],
  ["a parent's email", "Student name,Parent email,Phone\nSeat One,p@x.org,5550001", ["Seat One"]],
  ["German parts", "Name;Vorname;Matr.-Nr.\nEins;Platz;0042", ["0042|Platz Eins"]],
  ["two family names", "Nombre,Apellido paterno,Apellido materno\nSitio,Uno,Dos", ["Sitio Uno Dos"]],
  ["both parts in one heading", "Nº;Apellidos y nombres\n1;Uno, Sitio", ["Uno, Sitio"]],
  ["Chinese parts", "名,姓\n甲,座", ["座甲"]],
  [
    "an unknown language",
    "Rhestr\nRhif;Enw;Ebost\n00417;Sedd Un;a@x.org\n00418;Sedd Dau;b@x.org",
    ["00417|Sedd Un|a@x.org", "00418|Sedd Dau|b@x.org"],
  ],
  [
    "no heading",
    "Student,A,1001,a@x.org\nStudent,B,1002,b@x.org",
    ["1001|Student A|a@x.org", "1002|Student B|b@x.org"],
  ],
  ["a Markdown table", '| ID | Name |\n|---|---|\n| ="007" | Seat One |', ["007|Seat One"]],
  ["columns lined up with spaces", "ID     Name\n007    Seat One", ["007|Seat One"]],
  ["plain names", "Seat 1\r\n\r\nTwo, Seat\r\n", ["Seat 1", "Two, Seat"]],
  ["family names first", 'One, Seat\n"Two, Seat",\nThree, Seat, Jr.', ["One, Seat", "Two, Seat", "Three, Seat, Jr."]],
  ["names that are also words", "Max\nAd\nMin\nMark", ["Max", "Ad", "Min", "Mark"]],
  ["names that hold a heading's word", "Student M\nStudent N\nMax Klasse", ["Student M", "Student N", "Max Klasse"]],
  [
    "a class beside two parts",
    "r0001;Een;Stoel;1 A 02\nr0002;Twee;Bank;1 A 02",
    ["r0001|Een Stoel", "r0002|Twee Bank"],
  ],
  ["Canvas's first column", "Points Possible\nOne, Seat\nStudent, Test", ["One, Seat"]],
  ["ids written as decimals", "ID,Name\n12.0,Seat One", ["12|Seat One"]],
  ["only emails", "a@x.org\nb@x.org", ["a@x.org", "b@x.org"]],
  ["a Dutch particle", "Achternaam;Tussenvoegsel;Voornaam\nEen;van;Stoel", ["Stoel van Een"]],
  ["groups as candidates", "Group 1\nGroup 2", ["Group 1", "Group 2"]],
  ["one heading", "Name\nOne, Seat\nTwo, Seat", ["One, Seat", "Two, Seat"]],
  [
    "a typed list",
    "Class 7B\n-----\n1. Seat One <a@x.org>\n2. Seat Two (00417)\nTotal: 2",
    ["Seat One|a@x.org", "00417|Seat Two"],
  ],
  ["pasted parts", "Seat\tOne\nSeat\tTwo", ["Seat One", "Seat Two"]],
  ["pasted rows", "1\tSeat One\tone@x.org\n2\tSeat Two\t", ["Seat One|one@x.org", "Seat Two"]],
  ["only numbers", "1001\n1002", ["1001", "1002"]],
  ["GBK", iconv.encode("姓名,学号\n学生甲,1001\n学生乙,1002", "gbk"), ["1001|学生甲", "1002|学生乙"]],
  ["Big5", iconv.encode("姓名,學號\n學生甲,1001", "big5"), ["1001|學生甲"]],
  ["Shift JIS", iconv.encode("氏名,学籍番号\n学生 一,1001", "shift_jis"), ["1001|学生 一"]],
  ["Cyrillic", iconv.encode("Фамилия;Имя\nОдин;Место", "windows-1251"), ["Место Один"]],
  ["Polish", iconv.encode("Nazwisko;Imię\nPiąte;Krzesło", "windows-1250"), ["Krzesło Piąte"]],
  ["Spanish", iconv.encode("Apellidos;Nombre\nUno;Niño", "windows-1252"), ["Niño Uno"]],
])("a list with %s gives its candidates", async (_kind, content, expected) => {
  expect(await candidatesOf(content)).toEqual(expected);
});

test("every row that gets no paper is listed", async () => {
  expect((await read(CANVAS_CLASS)).leftOut).toMatchObject([
    { row: 1, reason: "It has the headings." },
    { row: 2, text: "Points Possible, 10.00" },
    { row: 5, reason: "It is a test student." },
  ]);
});

test.each([
  ["an encoding without a heading", iconv.encode("学生甲\n学生乙", "gbk"), { encoding: "gbk" }, ["学生甲", "学生乙"]],
  [
    "a letter that depends on the encoding",
    iconv.encode("Křeslo Jedna", "windows-1250"),
    { encoding: "windows-1250" },
    ["Křeslo Jedna"],
  ],
  [
    "two columns that could be names",
    "Enw,Tref,Rhif\nSedd Un,Tref Un,1001\nSedd Dau,Tref Dau,1002",
    { columns: "name,skip,id" },
    ["1001|Sedd Un", "1002|Sedd Dau"],
  ],
  ["unknown headings above words", "Enw;Cyfenw\nSedd;Un", { headerRow: 1, columns: "given,family" }, ["Sedd Un"]],
  [
    "a last row without an id",
    "Name,ID\nSeat One,1001\nSeat Two,1002\nSigned by me,",
    { acceptDoubtful: true },
    ["1001|Seat One", "1002|Seat Two", "Signed by me"],
  ],
])("%s is in doubt until an option settles it", async (_kind, content, options, expected) => {
  expect(errorsOf(await read(content))).toContainEqual(
    expect.objectContaining({ code: "doubtful", option: Object.keys(options)[0] }),
  );
  expect(await candidatesOf(content, options)).toEqual(expected);
});

test.each([
  ["Biology 101\nSeat One\nSeat Two\nSeat Three", /row 1: "Biology 101" .*headerRow to 1/],
  ["Enw\nSedd Un\nSedd Dau\nSedd Tri\nSedd Pedwar", /row 1: "Enw"/],
  ["Which river is longest?\nWhich sea is deepest?", /does not look like a name/],
  ["Name,ID,Name,ID\nSeat One,1,Seat Two,2", /two columns have the heading "Name"/],
  ["Name,ID\nSeat One,7\nSeat Two,7", /row 3: .*same id, "7", as "Seat One" in row 2/],
  ["Name,ID\nSeat One,2.02E+11", /rounded the id/],
  ["Name,ID\nOne, Seat,1001", /more cells than the headings/],
  ["Name,ID\nSeat One,1001\n,1002", /row 3: the candidate's name is empty/],
  ["s1;Reds\ns2;Reds\ns3;Blues\ns4;Blues", /column 2 repeats itself/],
  ["Marine Biology\n\nSeat One\nSeat Two", /row 1: "Marine Biology"/],
  ["Name,ID\n", /no candidates/],
])("the list %j is not accepted", async (text, message) => {
  expect(errorsOf(await read(text))[0].message).toMatch(message);
});

test("a role for one column keeps the others, and a wrong role is refused", async () => {
  expect(await candidatesOf(CANVAS_CLASS, { columns: "SIS User ID:id" })).toEqual([
    "1001|A, Student",
    "1002|B, Student",
  ]);
  await expect(read(CANVAS_CLASS, { columns: "Login:id" })).rejects.toThrow(/"Login", which the list does not have/);
  await expect(read(CANVAS_CLASS, { columns: "question" })).rejects.toThrow(/The roles are/);
});

test("a workbook keeps the zeros that it shows, and asks which of two classes is meant", async () => {
  const book = utils.book_new();
  for (const name of ["7A", "7B"])
    utils.book_append_sheet(
      book,
      utils.aoa_to_sheet([
        ["ID", "Name"],
        [{ t: "n", v: 42, z: "00000" }, `Seat ${name}`],
      ]),
      name,
    );
  const bytes = write(book, { type: "buffer", bookType: "xlsx" });
  expect(errorsOf(await read(bytes))).toMatchObject([{ option: "sheet", candidates: ["7A", "7B"] }]);
  expect(await candidatesOf(bytes, { sheet: "7B" })).toEqual(["00042|Seat 7B"]);
});
