/** All that the module has been told since a checkpoint, so that it can be told the same again. */

export class Journal {
  /**
   * A loop that watches the clock is told one time very often.
   * @type {{ answer: unknown, times: number }[]}
   */
  #entries = [];
  #index = 0;
  #timesGiven = 0;

  get hasMore() {
    return this.#index < this.#entries.length;
  }

  /**
   * The next answer on record, or else a new one. Undefined is no answer yet.
   * @template T
   * @param {() => T} find
   * @returns {T}
   */
  answer(find) {
    if (this.hasMore) {
      const { answer, times } = this.#entries[this.#index];
      this.#timesGiven = (this.#timesGiven + 1) % times;
      if (this.#timesGiven === 0) this.#index += 1;
      return /** @type {T} */ (answer);
    }
    const answer = find();
    const last = this.#entries.at(-1);
    if (last && last.answer === answer) last.times += 1;
    else if (answer !== undefined) this.#index = this.#entries.push({ answer, times: 1 });
    return answer;
  }

  /**
   * Adds an answer that was waited for. It is given when the question is asked again.
   * @param {unknown} answer
   */
  supply(answer) {
    this.#entries.push({ answer, times: 1 });
  }

  rewind() {
    this.#index = this.#timesGiven = 0;
  }
}
