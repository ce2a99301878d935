/** Gives the content of a file that a problem names, or throws an `InputError` that says why it cannot. */
export type FileReader = (name: string) => Uint8Array;
