/** For the plugin's author: what a render left out. Each call starts from fresh memory, so this starts empty. */
export const warnings = new Set<string>()
