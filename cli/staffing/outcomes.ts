/** Each kind of plan, summed up over the groups of days. */
import { greatest } from "d3-array";
import { sum } from "../../lib/numerics/sum.js";
import type { Assessment, GroupAssessment, PlanKind } from "../../lib/staffing/assessment.js";
import { arrivalsADay } from "../../lib/staffing/day.js";
import { pooled } from "../../lib/staffing/replay/replay.js";
import { percent } from "../../lib/staffing/wording.js";

/** Hours are for an average day. */
export interface Outcome {
  kind: PlanKind;
  name: string;
  staffHours: number;
  rosteredHours: number;
  paidHours?: number;
  promised: number;
  /** null if no day was kept back. */
  replayed: number | null;
  /** The service level of each day that was replayed. */
  days: number[];
  daysMet: number;
}

export function busiest(groups: GroupAssessment[]): GroupAssessment {
  return greatest(groups, ({ group }) => arrivalsADay(group)) ?? groups[0];
}

/** A mean over the groups, each counted as often as it was seen, and by its arrivals if asked. */
export function typical(
  groups: GroupAssessment[],
  value: (group: GroupAssessment) => number | undefined,
  byArrivals = false,
): number {
  const weights = groups.map(
    ({ group }) => group.days.length * (byArrivals ? arrivalsADay(group) : 1),
  );
  return sum(groups.map((group, g) => weights[g] * (value(group) ?? 0))) / sum(weights);
}

/** What the formula itself promises, which is more than the time-varying model expects of it. */
function erlangPromise({ group, promised }: GroupAssessment): number {
  const inTime = group.intervals.map(
    (one, i) => arrivalsADay({ intervals: [one] }) * promised[i].serviceLevel,
  );
  return sum(inTime) / (arrivalsADay(group) || 1);
}

/** Those that the assessment has. Erlang's and the plan are always the first two. */
export function outcomes({ groups, options, shareOfDays }: Assessment): Outcome[] {
  const names: Record<PlanKind, string> = {
    erlang: "Erlang calculator",
    plan: "The plan",
    reliable: `Plan for ${percent(shareOfDays)} of days`,
    shifts: "The shifts",
  };
  const kinds = (Object.keys(names) as PlanKind[]).filter((kind) => groups[0][kind]);
  return kinds.map((kind) => {
    const replays = groups.flatMap((group) => group.replays?.[kind] ?? []);
    const days = replays.flatMap((replay) => replay.days).flatMap((day) => day.serviceLevel ?? []);
    const onShift = ({ roster, group }: GroupAssessment): number =>
      sum(
        group.intervals.map(
          ({ start, end }, i) => ((roster?.onShift[i] ?? 0) * (end - start)) / 60,
        ),
      );
    return {
      kind,
      name: names[kind],
      staffHours: typical(groups, (group) => group[kind]?.serverHours),
      rosteredHours: typical(
        groups,
        kind === "shifts" ? onShift : (group) => group[kind]?.rosteredHours,
      ),
      paidHours: kind === "shifts" ? typical(groups, ({ roster }) => roster?.paidHours) : undefined,
      promised: typical(
        groups,
        kind === "erlang" ? erlangPromise : (group) => group[kind]?.serviceLevel,
        true,
      ),
      replayed: pooled(replays).serviceLevel,
      days,
      daysMet: days.filter((level) => level >= options.goal.target).length,
    };
  });
}
