export { default } from "../../devs-page/web/eslint.config.js";
