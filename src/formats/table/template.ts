/** A table to fill in, with one example of each type. */
export const TEMPLATE: readonly string[][] = [
  "id;question;a;b;c;d;answer;topic;tags;difficulty;points;type;feedback",
  "1;Which planet is closest to the Sun?;Venus;Mercury;Mars;Earth;B;Astronomy;planets;easy;1;;It orbits in 88 days.",
  "2;Which of these are metals?;Calcium;Sulfur;Iron;Argon;A, C;Chemistry;elements;medium;2;;",
  "3;Sound can travel through a vacuum.;;;;;false;Physics;waves;easy;1;;",
  "4;Which gas turns limewater cloudy?;;;;;carbon dioxide | CO2;Chemistry;;medium;1;;",
  "5;How fast, in m/s, is a stone after falling for 2 s?;;;;;19.6 ± 0.5;Physics;motion;hard;1;;",
  "6;Match each quantity to its unit.;Energy -> joule;Power -> watt;Force -> newton;;;Physics;;medium;3;matching;",
  "7;A plant takes in ___ and gives off ___.;carbon dioxide | CO2;oxygen | O2;;;;Biology;;easy;2;fill-in-blanks;",
  "8;Explain why we have seasons.;;;;;;Astronomy;;hard;4;essay;",
].map((row) => row.split(";"));
