/** Lists of numbers, each ended by a semicolon or by the end of its line. */
export function numberLists(text: string): number[][] {
  const lists = text.split(/[;\n]/).map((list) => list.trim());
  return lists.filter((list) => list !== "").map((list) => list.split(/ +/).map(Number));
}
