import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { ENGLISH } from "../../questions/words/languages.js";

/** The words around the questions. They are English on any page that does not provide its exam's. */
export const WordsContext = createContext(ENGLISH);

export const useWords = () => useContext(WordsContext);
