export { nearest, quoted, suggestion } from "@st/core/internal";
