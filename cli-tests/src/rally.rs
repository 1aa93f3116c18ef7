use devs_core::prelude::*;

/// Returns the ball after a second, and at once from its `hurry`th stroke on.
///
/// </script><img src="missing.png" id="injected"><!--<script>
#[derive(Model)]
#[input(ball: String)]
#[output(ball: String)]
pub struct Player {
    #[parameter]
    hurry: u64,
    #[parameter]
    serve: Option<String>,
    #[initial(serve.clone())]
    held: Option<String>,
    #[watch]
    strokes: u64,
}

#[atomic]
impl Player {
    fn time_advance(&self) -> Duration {
        match self.held {
            None => Duration::INFINITY,
            Some(_) if self.strokes + 1 < self.hurry => Duration::from_secs(1),
            Some(_) => Duration::ZERO,
        }
    }

    fn output(&self, out: &mut impl PlayerOutbox) {
        // </script><img src="missing.png" id="injected">
        out.ball(format!("{}{}", self.held.as_deref().unwrap_or_default(), self.strokes % 10));
    }

    fn internal(&mut self) {
        assert!(self.held.as_deref() != Some("egg") || self.strokes < 20, "it broke");
        (self.held, self.strokes) = (None, self.strokes + 1);
    }

    #[on(ball)]
    fn catch(&mut self, mut ball: String) {
        ball.pop();
        self.held = Some(ball);
    }
}

coupled! {
    /// Livelocks once both players hurry. An `egg` breaks at a player's 21st stroke.
    pub struct Rally {
        parameters {
            hurry: u64 = u64::MAX,
            ball: String = "</script><img src=missing.png id=injected>".into(),
        }
        components {
            left: Player { hurry, serve: Some(ball.clone()) },
            right: Player { hurry, serve: None },
        }
        couplings {
            left.ball -> right.ball;
            right.ball -> left.ball;
        }
        select { [right, left]; }
        statistics { motto: String = ball.clone() }
    }
}
