/**
 * What the words in a column's name suggest. They only propose a reading: wherever the values can
 * confirm or overrule it, the values decide.
 */
import { headerKey } from "../table/read-table.js";

/** Whole words or phrases, as regular expressions. */
const MEANINGS = {
  // The moments of a visit, in order.
  booked:
    "book(ed|ing)|referr(al|ed)|request(ed)? date|birth|dob|onset|export(ed)?|printed|generated|extract(ed)?|run date|updated|modified|previous|last|due",
  scheduled: "appointment|appt|scheduled?|planned|expected",
  arrived:
    "arriv(als?|ed|e)|offered|received|entered|check(ed)? ?in|sign(ed)? ?in|time in|regist(ered|ration)|present(ed|ation)|attendance|initiat(ed|ion)|originat(ed|ion)|queued|enqueued?|ankunft|eingang|llegada|arrivee",
  queued: "queued|enqueued?",
  started: "start(ed|ing)?|begin(ning|n)?|from|interval|time ?stamp|date time|created|opened",
  clock: "time|stamp|ts|clock|hour|period|slot|when|date|zeit|uhrzeit|heure|hora",
  seen: "seen|answer(ed)?|connect(ed)?|served|called|accepted|picked up|roomed|provider|doctor|physician|clinician|(service|treatment|consult(ation)?|exam|talk|agent) (start(ed)?|begin)",
  between: "triaged?|assess(ed|ment)|decision|disposition|admit(ted)?|admission|dequeued?",
  ended:
    "end(ed|ing|e|s)?|stop(ped)?|finish(ed)?|closed?|left|depart(ed|ure)?|exit|complet(ed|ion|e)|disconnect(ed)?|discharged?|hang ?up|released?|check(ed)? ?out|time out|(re)?solved|until|till|^to|to$|^he$|bis|fin",
  resolved: "(re)?solved",
  utc: "utc|gmt|zulu",
  // Counts.
  offered: "offer(ed|s)?|presented|nco|angeboten\\w*|ofrecidas",
  came: "arrivals|arrived|received|incoming|inbound|entered|queued|attendances|presentations|eingehend\\w*|recibidas|recus",
  answered:
    "answer(ed)?|ans|handled|acd|accepted|connected|served|seen|taken|treated|completed|angenommen\\w*|atendidas|repondus|traites",
  abandoned:
    "aban\\w*|abn|abd|lost|missed|unanswered|not answered|lwbs|without being seen|did not wait|abgebrochen\\w*|verloren\\w*|perdidas",
  diverted:
    "voice ?mails?|overflow(ed|s)?|(flow|over)(ed)? ?out|outflow|deflected|dequeued|busy|blocked",
  counted:
    "count|calls|vol(ume)?|contacts|interactions|visits|visitors|customers|patients|tickets|chats|requests|orders|trips|demand|n",
  weaklyCounted: "total|anzahl|anrufe|appels|llamadas",
  notCounted:
    "id|agents|staff|servers|waiting|wait|in queue|queue (length|size|number)|^queue$|duration|time|seconds|secs?|minutes|rate|previous|prior|repeat|transfer\\w*|hold|held|speed|delay|asa|aht|within|after|short|sl|sla|threshold|census|occupancy|in (department|dept|ed)|cumulative|running|age|present|backlog|\\d+ ?(s|secs?)",
  // Lengths of time.
  handling:
    "service|handle|handling|aht|consult(ation)?|treatment|exam(ination)?|procedure|processing|time (spent|worked)(?! (on|in|at|to|with) )|time per (call|contact|customer|patient)|bearbeitung\\w*|tmo|dmt",
  talk: "talk(ing)?|att|acd time|conversation|interaction (time|duration)|billsec|gesprach\\w*",
  hold: "hold|held time|halte\\w*",
  wrap: "wrap\\w*|acw|after (call|contact)|post call|work time|clerical|nach(be)?arbeit\\w*",
  lasted: "duration|tripduration|dauer|duree|duracion|length|call time",
  stay: "stay|los|in (the )?(department|dept|ed|er|a e|system|clinic|hospital)|door to|arrival to|turnaround|sojourn|throughput|resolution|cycle|lead time|journey",
  wait: "wait(ed|ing)?|queue|queued|ring(ing)?|asa|speed|delay|ivr|alert|to (answer|be seen|treatment|triage|provider)|warte\\w*",
  notLasted:
    "id|level|type|code|name|count|calls$|number|start|end|interval|aban\\w*|abn|idle|available|login|aux|break",
  // Either.
  total: "total|sum|tot|summe|gesamt\\w*",
  mean: "avg|average|mean|ave|aht|att|per (call|contact|patient)|durchschn\\w*|tmo|dmt",
  aside: "percent(age)?|pct|max(imum)?|minimum|longest|shortest|target|goal|required|variance",
  /** Read only if the file has nothing else of the kind. */
  lastResort:
    "forecast(ed)?|fcst|predicted|planned|budget|last (year|week)|outbound|outgoing|out|discharge[ds]",
  // Labels.
  server: "agent|advis[eo]r|operator|user|assignee|extension|clinician|provider|doctor|nurse",
  queue:
    "queues?|skills?|split|campaign|department|dept|site|clinic|team|location|branch|hospital|unit|group|line|language|channel|media|direction",
};

export type Meaning = keyof typeof MEANINGS;

const PATTERNS = new Map(
  Object.entries(MEANINGS).map(([meaning, words]) => [meaning, new RegExp(`\\b(${words})\\b`)]),
);

/** The name in words, with database names such as "acdtime" and "callsoffered" taken apart. */
export function wordsOf(name: string): string {
  return headerKey(name.replaceAll("%", " percent "))
    .replace(/(\p{L}{3,})(calls|time|date)\b/gu, "$1 $2")
    .replace(/\bcalls(?=\p{L}{3})/u, "calls ");
}

/** Whether the name has a word of any of these meanings. */
export function says(name: string, ...meanings: Meaning[]): boolean {
  const words = wordsOf(name);
  return meanings.some((meaning) => PATTERNS.get(meaning)?.test(words));
}

/** Words that tell a header from the titles above it. */
export const HEADER_WORDS = [
  "arrival arrivals arrived arrive offered received queued entered checkin",
  "start started starttime begin interval timestamp datetime created opened",
  "time stamp ts clock hour period slot when date zeit uhrzeit heure hora datum fecha day weekday",
  "incoming inbound count calls volume contacts visits visitors customers patients tickets chats",
  "requests orders trips demand n handled answered total anzahl anrufe appels llamadas",
  "service servicetime handle handling aht duration tripduration dauer duree duracion talk length",
].flatMap((words) => words.split(" "));
