// French, translated by a language model.
import type { Words } from "./words.js";

export const fr: Words = {
  tag: "fr",
  direction: "ltr",
  labels: {
    true: "Vrai",
    false: "Faux",
    name: "Nom\u00a0:",
    date: "Date\u00a0:",
    answer: "Réponse\u00a0:",
    void: "ANNULÉ",
    section: "Partie {n}",
    page: "Page {n}",
    pageOf: "Page {n} sur {total}",
  },
  hints: {
    markAll: "Cochez toutes les bonnes réponses.",
    match: "Écrivez la lettre correspondante dans chaque case.",
    passageOfOne: "La question {n} porte sur le document suivant.",
    passageOfMany: "Les questions {n} portent sur le document suivant.",
    end: "Fin de l’épreuve",
    blankPage: "Cette page est laissée vide",
  },
  scoring: {
    pickOneKind: "Questions à une seule réponse\u00a0:",
    markAllKind: "Questions à plusieurs réponses\u00a0:",
    allOrNothing: "Vous obtenez les points seulement si vous cochez toutes les bonnes réponses et aucune mauvaise.",
    partial:
      "Chaque bonne réponse rapporte une part des points. Une mauvaise réponse peut retirer des points, mais la note de la question ne descend jamais sous 0.",
    blankCosts:
      "Une mauvaise réponse dans un blanc peut retirer des points, mais la note de la question ne descend jamais sous 0.",
    costs: "Une mauvaise réponse retire {n}\u00a0% des points de la question.",
    costsUpTo: "Une mauvaise réponse peut retirer jusqu’à {n}\u00a0% des points de la question.",
    noAnswerIsFree: "Si vous ne répondez pas, vous ne perdez rien.",
    writeUnit: "Indiquez l’unité avec votre nombre.",
  },
  key: {
    title: "Corrigé",
    number: "N°",
    answer: "Réponse",
    details: "Détails",
    points: "Points",
    question: "Question",
    essay: "Rédaction",
    dropped: "annulée",
    or: "ou",
  },
  screen: {
    attempt: "Tentative {n} sur {total}",
    answerTo: "Réponse à la question {n}",
    blankOf: "Blanc {n} de la question {question}",
    selectAll: "Sélectionnez toutes les bonnes réponses.",
    clear: "Effacer",
    submit: "Envoyer mes réponses",
    submitted: "Vos réponses ont été envoyées",
    score: "Note",
    scoreSoFar: "Note provisoire",
    outOf: "{n} sur {total}",
    best: "Votre meilleur résultat",
    attemptsUsed: "Tentatives utilisées",
    startAttempt: "Commencer la tentative {n}",
    noPaper:
      "Quizmint ne peut pas préparer votre sujet pour le moment. Prévenez votre enseignant, qui peut en voir la raison.",
  },
  saving: {
    answered: "Réponses données\u00a0: {n} sur {total}.",
    automatic: "Vos réponses sont enregistrées automatiquement.",
    saving: "Enregistrement…",
    saved: "Enregistré.",
    retrying: "Pas encore enregistré. Nouvel essai…",
    expired: "Vos dernières réponses ne sont pas enregistrées. Rouvrez l’activité depuis votre cours.",
    submitAgain: "Envoyez de nouveau pour terminer sans répondre aux autres questions.",
  },
  counts: {
    questions: { one: "{n} question", other: "{n} questions" },
    points: { one: "{n} point", other: "{n} points" },
    essaysToMark: {
      one: "Votre enseignant doit encore noter {n} réponse rédigée.",
      other: "Votre enseignant doit encore noter {n} réponses rédigées.",
    },
  },
};
