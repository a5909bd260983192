/** Rosters as the platforms export them. A person has a first and last name, and a number. */

export const CLASS = ["A", "B", "C"].map((last, i) => ({ first: "Student", last, number: i + 1 }));

const table = (header, row) => (people) => [header, ...people.map(row), ""].join("\n");

export const plain = table("id,name", (p) => `s240${p.number},${p.first} ${p.last}`);

export const worksheet = table(
  '\uFEFFIdentifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed","Last modified (submission)","Last modified (grade)","Feedback comments"',
  (p) =>
    `"Participant 700${p.number}","${p.first} ${p.last}",u${p.number}@example.edu,"No submission",,20.00,Yes,-,-,`,
);

export const moodleGrades = table(
  '"First name","Last name","ID number",Institution,"Email address","Assignment: Week 3 (Real)","Course total (Real)"',
  (p) => `${p.first},${p.last},,,u${p.number}@example.edu,-,-`,
);

export const canvas = (people) =>
  table(
    "Student,ID,SIS User ID,SIS Login ID,Section,Week 2 (881),Week 3 (882),Current Score\n" +
      ",,,,,Manual Posting,,\n    Points Possible,,,,,10.00,20.00,(read only)",
    (p) => `"${p.last}, ${p.first}",4010${p.number},S240${p.number},u${p.number},OR 201,7,,70`,
  )(people) + '"Student, Test",49999,,0a1b2c3d,OR 201,,,\n';

export const blackboard = table(
  '"Last Name","First Name","Username","Student ID","Last Access","Availability","Total [Total Pts: up to 50 Score] |11","Homework [Total Pts: 50 Score] |12"',
  (p) => `"${p.last}","${p.first}","u_${p.number}","","2026-03-01 10:00:00","Yes","",""`,
);
