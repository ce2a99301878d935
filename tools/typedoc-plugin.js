// Gives TypeDoc the entry points of st-fem, so that typedoc.json need not repeat what the manifests say.
// It also adds a check of the options.
import { resolve } from "node:path";
import { Application, Converter, ReflectionKind } from "typedoc";
import { publicPackages, umbrellaEntries } from "./packages.js";

/** The members of interfaces named …Options that have no comment. TypeDoc itself can only ask for all properties or none. */
function undocumentedOptions(project) {
  return project
    .getReflectionsByKind(ReflectionKind.Interface)
    .filter(({ name }) => name.endsWith("Options"))
    .flatMap(({ children = [] }) => children)
    .filter((option) => ![option, ...option.getAllSignatures()].some((part) => part.hasComment()));
}

export function load(application) {
  const modules = umbrellaEntries().filter(({ source }) => source !== undefined);
  const importNames = new Map(modules.map(({ source, name }) => [source, `st-fem/${name}`]));

  application.on(Application.EVENT_BOOTSTRAP_END, () => {
    const packageNames = publicPackages().map(({ manifest }) => manifest.name);
    application.options.setValue("entryPoints", [...importNames.keys()]);
    application.options.setValue("packagesRequiringDocumentation", packageNames);
  });

  // TypeDoc names a module after its file. Readers need the name by which they import it.
  application.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    const file = context.getSymbolFromReflection(reflection)?.declarations?.[0]?.fileName;
    const importName = file && importNames.get(resolve(file));
    if (importName && reflection.parent.isProject()) reflection.name = importName;
  });

  application.on(Application.EVENT_VALIDATE_PROJECT, (project) => {
    for (const option of undocumentedOptions(project)) {
      application.logger.warn(`The option ${option.getFriendlyFullName()} has no documentation`);
    }
  });
}
