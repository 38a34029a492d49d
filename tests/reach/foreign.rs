//! Other crates next to the traced code, but never run by it.

use from_traces::from_traces;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Debug, PartialEq, Serialize, serde::Deserialize)]
#[serde(rename_all = "UPPERCASE")]
struct Stock {
    #[serde(default)]
    count: u32,
}

#[derive(Deserialize)]
struct Order(Value);

trait Report {
    fn line(&self) -> String;
    fn full(&self) -> String;
}

impl Report for Stock {
    fn line(&self) -> String {
        self.count.to_string()
    }

    fn full(&self) -> String {
        serde_json::to_string(self).unwrap()
    }
}

impl From<Stock> for Value {
    fn from(stock: Stock) -> Value {
        json!(stock)
    }
}

impl Stock {
    fn value(order: Order) -> Value {
        order.0
    }

    #[from_traces]
    fn take(&mut self) -> String {
        // Named like a method and an import that need other crates.
        let (value, json): (u32, u32) = (1, 1);
        #[op]
        fn remove() {
            self.count -= value * json;
        }
        trace! { Stock { count: 3 }.take() -> "2"; remove self = Stock { count: 2 }; }
        self.line()
    }
}

#[test]
fn derives_methods_and_impls_that_need_other_crates_do_no_harm() {
    let mut stock = Stock { count: 8 };
    assert_eq!((stock.take(), stock.full()), ("7".into(), r#"{"COUNT":7}"#.into()));
    assert_eq!(Stock::value(Order(stock.into())), json!({ "COUNT": 7 }));
}
