import defaultTheme from "vitepress/theme";
// These come after the default theme, whose rules they override.
import "katex/dist/katex.min.css";
import "./style.css";

export default defaultTheme;
