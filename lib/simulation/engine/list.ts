import type { Customer } from "./customer.js";

/** A list linked through its customers, so that any of them can leave in constant time. */
export class CustomerList<Member extends Customer = Customer> {
  first: Member | undefined = undefined;
  last: Member | undefined = undefined;
  size = 0;

  clear(): void {
    this.first = this.last = undefined;
    this.size = 0;
  }

  add(customer: Member): void {
    const { last } = this;
    customer.ahead = last;
    customer.behind = undefined;
    if (last === undefined) this.first = customer;
    else last.behind = customer;
    this.last = customer;
    this.size++;
  }

  addFirst(customer: Member): void {
    const { first } = this;
    customer.ahead = undefined;
    customer.behind = first;
    if (first === undefined) this.last = customer;
    else first.ahead = customer;
    this.first = customer;
    this.size++;
  }

  remove(customer: Member): void {
    const { ahead, behind } = customer;
    if (ahead === undefined) this.first = behind;
    else ahead.behind = behind;
    if (behind === undefined) this.last = ahead;
    else behind.ahead = ahead;
    this.size--;
  }

  hindmost(): Member | undefined {
    return this.last;
  }

  /** Removes and returns the first. */
  take(): Member | undefined {
    const { first } = this;
    if (first !== undefined) this.remove(first);
    return first;
  }
}
