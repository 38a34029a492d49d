use from_traces::from_traces;

#[from_traces]
mod lamp {
    #[derive(Debug)]
    pub enum Light {
        Off,
        On,
    }

    #[program]
    pub fn is_lit() -> bool {
        let light: Light = Light::Off;

        matches!(light, Light::On)
    }

    #[op]
    fn switch() {
        light = Light::On;
    }

    trace! { is_lit() -> true; switch light = Light::On; }
}

fn main() {}
