//! What is said about one finding.

pub struct Wording {
    pub headline: String,
    /// Lines that give the values around it.
    pub notes: Vec<String>,
    /// Where the trace or the program may be at fault, this one changes the trace.
    pub remedy: String,
    pub other_remedy: Option<String>,
}

impl Wording {
    pub(super) fn new(headline: impl Into<String>, remedy: impl Into<String>) -> Self {
        let (headline, remedy) = (headline.into(), remedy.into());
        Wording { headline, notes: Vec::new(), remedy, other_remedy: None }
    }

    pub(super) fn or(self, remedy: impl Into<String>) -> Self {
        Wording { other_remedy: Some(remedy.into()), ..self }
    }

    pub(super) fn note(mut self, note: Option<String>) -> Self {
        self.notes.extend(note);
        self
    }

    pub fn message(&self) -> String {
        self.notes.iter().fold(self.headline.clone(), |message, note| message + "\n" + note)
    }

    pub fn help(&self) -> String {
        self.other_remedy.iter().fold(self.remedy.clone(), |help, other| help + "; " + other)
    }
}
