// What the dashboard's modules share. The service's rows are described in its OpenAPI document.
type Row = Record<string, any>;

/** A table's column: its heading, its cell, and perhaps its classes and its heading's attributes. */
type Column = [unknown, (row: Row) => unknown, string?, Row?];

interface Caller { name: string, roles: string[], regions?: string[], open: boolean }

/** draw is called only when what load gives has changed. */
interface Page { title: string, element: HTMLElement, load?: false | (() => Promise<any>), draw?: (data: any) => void }

/** One way to read a file. asks is the option whose value the sender must type. */
interface Choice { label: string, options: Record<string, string>, asks?: string, chosen?: boolean }

interface Menu { text: string, choices: Choice[] }
