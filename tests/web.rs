//! The apps of `examples/web/` on loopback, with the real gems. These are ignored unless `BALAS_TEST_GEMS=1`.
//!
//! `BALAS_LOAD_SECONDS` lengthens the test under load, and `BALAS_LOAD_BINARY` names another build to serve it.

mod support;
#[path = "support/tls_server.rs"]
mod tls_server;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use libtest_mimic::{Arguments, Trial};
use support::{BALAS, balas};

const CLIENTS: usize = 50;
const PATIENCE: Duration = Duration::from_secs(60);

struct App {
    process: Child,
    url: String,
}

impl App {
    fn start(binary: &str, script: &str) -> Self {
        let mut command = Command::new(binary);
        command.arg(format!("examples/web/{script}"));
        command.stdout(Stdio::piped()).stderr(Stdio::null());
        let mut app = Self {
            process: command.spawn().unwrap(),
            url: String::new(),
        };
        let mut lines = BufReader::new(app.process.stdout.take().unwrap()).lines();
        app.url = lines.next().expect("the app did not start").unwrap();
        app
    }

    fn connect(&self) -> TcpStream {
        let link = TcpStream::connect(self.url.trim_start_matches("http://")).unwrap();
        link.set_read_timeout(Some(PATIENCE)).unwrap();
        link
    }

    fn request(&self, path: &str) -> TcpStream {
        let mut link = self.connect();
        let head = format!("GET {path} HTTP/1.1\r\nHost: pantry\r\nConnection: close\r\n\r\n");
        link.write_all(head.as_bytes()).unwrap();
        link
    }

    fn descriptors(&self) -> usize {
        let folder = format!("/proc/{}/fd", self.process.id());
        std::fs::read_dir(folder).unwrap().count()
    }

    fn resident_kib(&self) -> u64 {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.process.id())).unwrap();
        let line = status.lines().find(|line| line.starts_with("VmRSS"));
        let figure = line.and_then(|line| line.split_whitespace().nth(1));
        figure.unwrap().parse().unwrap()
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

fn sinatra_keeps_a_session_and_compresses() {
    let app = App::start(BALAS, "pantry.rb");
    let code = r#"
      Net::HTTP.start("127.0.0.1", URI(ARGV[0]).port, nil) do |http|
        form = { "Content-Type" => "application/x-www-form-urlencoded" }
        cookie = http.post("/visits", "", form)["Set-Cookie"][/[^;]+/]
        puts http.post("/visits", "", form.merge("Cookie" => cookie)).body, http.get("/nowhere").code
        puts Zlib.gunzip(http.get("/stock", "Accept-Encoding" => "gzip").body).lines.last
      end"#;
    balas(&["-rnet/http", "-e", code, &app.url]).prints("visit 2\n404\nshelf 4999: empty\n");
    balas(&["examples/web/fetch.rb", &app.url])
        .prints("200 OK from /jars/honey\n{\"name\":\"honey\",\"size\":\"small\"}\n");
}

fn camping_renders_a_view() {
    let app = App::start(BALAS, "notes.rb");
    balas(&["examples/web/fetch.rb", &format!("{}/note/7", app.url)])
        .prints("200 OK from /note/7\n<h1>Note 7</h1>\n");
}

fn open_uri_verifies_https() {
    let authority = tls_server::certificate_path("authority");
    let url = |served| format!("https://localhost:{}/", tls_server::start(served));
    let fetch = |url: &str| balas(&["examples/web/fetch.rb", url, &authority]);
    fetch(&url("good")).prints("200 OK from /\nhello\n");
    fetch(&url("good").replace("localhost", "127.0.0.1")).prints("200 OK from /\nhello\n");
    fetch(&url("wrong_name")).fails(1, "hostname mismatch");
    fetch(&url("expired")).fails(1, "certificate has expired");
    balas(&["examples/web/fetch.rb", &url("good")]).fails(1, "unable to get local issuer");
}

/// Asks again and again, checking each answer, and says how many it got.
fn good_client(app: &App, number: usize, end: Instant) -> usize {
    let mut count = 0;
    while Instant::now() < end {
        let mut answer = String::new();
        let mut link = app.request(&format!("/jars/{number}-{count}"));
        link.read_to_string(&mut answer).unwrap();
        let body = format!(r#"{{"name":"{number}-{count}","size":"small"}}"#);
        assert!(
            answer.starts_with("HTTP/1.1 200") && answer.ends_with(&body),
            "{answer}"
        );
        count += 1;
    }
    count
}

/// Stalls before, within or after its request, or hangs up in the middle of the answer.
fn rude_client(app: &App, number: usize, end: Instant) {
    while Instant::now() < end {
        let mut link = match number % 4 {
            0 | 1 => app.connect(),
            _ => app.request("/stock"),
        };
        match number % 4 {
            1 => link.write_all(b"GET /jars/half HTTP/1.1\r\nHo").unwrap(),
            3 => link.read_exact(&mut [0; 10]).unwrap(),
            _ => {}
        }
        if number % 4 != 3 {
            std::thread::sleep(Duration::from_secs(1));
        }
    }
}

fn sinatra_serves_many_clients_while_some_stall_or_hang_up() {
    let seconds = std::env::var("BALAS_LOAD_SECONDS").map_or(3, |text| text.parse().unwrap());
    let binary = std::env::var("BALAS_LOAD_BINARY").unwrap_or_else(|_| BALAS.into());
    let app = &App::start(&binary, "pantry.rb");
    app.request("/stock").read_to_end(&mut Vec::new()).unwrap();
    let (idle, length) = (app.descriptors(), Duration::from_secs(seconds));
    let end = Instant::now() + length;
    let (answers, memory) = std::thread::scope(|scope| {
        for number in 0..8 {
            scope.spawn(move || rude_client(app, number, end));
        }
        let clients = (0..CLIENTS).map(|number| scope.spawn(move || good_client(app, number, end)));
        let clients: Vec<_> = clients.collect();
        let memory = [(); 6].map(|()| {
            std::thread::sleep(length / 6);
            app.resident_kib()
        });
        let answers = clients.into_iter().map(|client| client.join().unwrap());
        (answers.collect::<Vec<_>>(), memory)
    });
    while app.descriptors() > idle && end.elapsed() < PATIENCE {
        std::thread::sleep(Duration::from_millis(50));
    }
    let (total, left) = (answers.iter().sum::<usize>(), app.descriptors());
    println!("{total} answers; KiB resident: {memory:?}; descriptors: {idle}, then {left}");
    assert!(!answers.contains(&0) && left <= idle);
    assert!(memory[5] < memory[2] * 3 / 2);
}

fn main() -> std::process::ExitCode {
    let wanted = std::env::var_os("BALAS_TEST_GEMS").is_some_and(|setting| setting == "1");
    macro_rules! trials {
        ($($test:ident),* $(,)?) => {
            vec![$(Trial::test(stringify!($test), || { $test(); Ok(()) }).with_ignored_flag(!wanted)),*]
        };
    }
    let trials = trials![
        sinatra_keeps_a_session_and_compresses,
        camping_renders_a_view,
        open_uri_verifies_https,
        sinatra_serves_many_clients_while_some_stall_or_hang_up,
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
