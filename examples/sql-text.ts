/** Options as Spark SQL writes them: `"key"="value", …`. */
export function optionList(options: Record<string, string>): string {
  const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;
  return Object.entries(options)
    .map(([key, value]) => `${quote(key)}=${quote(value)}`)
    .join(", ");
}
