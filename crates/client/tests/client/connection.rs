use std::io::Read;
use std::net::TcpListener;
use std::thread;

use payrill_client::{Client, Error, Options};

fn refusal(url: &str, options: Options) -> Error {
    Client::connect(url, "Any", options).err().unwrap()
}

#[test]
fn an_https_url_opens_a_tls_handshake_and_its_path_stays_private() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let origin = format!("https://{}", listener.local_addr().unwrap());
    let server = thread::spawn(move || {
        let mut opening = [0; 2];
        for socket in listener.incoming().take(3) {
            socket.unwrap().read_exact(&mut opening).unwrap();
        }
        opening
    });
    let message = refusal(&format!("{origin}/api-key"), Options::default()).to_string();
    assert!(
        message.contains(&origin) && !message.contains("api-key"),
        "{message}"
    );
    const TLS_HANDSHAKE: [u8; 2] = [0x16, 0x03];
    assert_eq!(server.join().unwrap(), TLS_HANDSHAKE);
}

#[test]
fn bad_settings_are_refused_before_any_request() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let (mut bad_header, mut bad_fee) = (Options::default(), Options::default());
    bad_header.headers.push(("Key".into(), "two\nlines".into()));
    bad_fee.max_inclusion_fee = 99;
    for (scheme, options) in [
        ("", Options::default()),
        ("ftp://", Options::default()),
        ("http://", bad_header),
        ("http://", bad_fee),
    ] {
        assert!(matches!(
            refusal(&format!("{scheme}{address}"), options),
            Error::Input(_)
        ));
    }
}
