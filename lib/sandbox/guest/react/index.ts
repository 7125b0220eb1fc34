export declare const reactModules: Record<string, object>
export declare const pluginComponents: Record<'Original' | 'Link' | 'Form' | 'Host' | 'island', unknown>
export declare function renderTree(
  component: unknown,
  props: object,
  options: { refusal?: { action: string; error: string } },
): Promise<unknown>
