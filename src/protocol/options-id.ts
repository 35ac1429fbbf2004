/** Where the person's options are stored. The manager writes them, and a backup carries them. */
export const OPTIONS_ID = 'tinguin.options';
