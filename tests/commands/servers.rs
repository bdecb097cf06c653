//! Commands that ask a server, which these tests start on loopback.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    sync::Arc,
};

use rustls::{
    ServerConfig, ServerConnection, StreamOwned, crypto::aws_lc_rs::default_provider, pki_types::PrivateKeyDer,
};
use serde_json::{Value, json};

use super::{Ran, Workspace, addresses};

/// Plays OSRM, for which every drive takes five minutes and bends once, and Nominatim, which knows one house.
fn answer(mut stream: impl Read + Write) {
    let lines = BufReader::new(&mut stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let head = lines.collect::<Vec<_>>().join("\n");
    let count = |key| {
        head.split(['?', '&']).find_map(|part| part.strip_prefix(key)).map_or(0, |list: &str| list.split(';').count())
    };
    let body = match () {
        () if head.contains("/table/") => {
            json!({"code": "Ok", "durations": vec![vec![300; count("destinations=")]; count("sources=")]})
        }
        () if head.contains("/route/") => {
            json!({"code": "Ok", "routes": [{"geometry": {"coordinates": [[10.5, 1.5]]}}]})
        }
        () => json!([{"lat": "54.701", "lon": "2.201", "type": "house", "address": {"house_number": "9"}}]),
    };
    let body = body.to_string();
    write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}", body.len()).ok();
    stream.flush().ok();
}

/// Returns the server's host and port. It ends with the tests.
fn serve(handle: impl Fn(TcpStream) + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").expect("a port");
    let address = listener.local_addr().expect("an address").to_string();
    std::thread::spawn(move || listener.incoming().flatten().for_each(handle));
    address
}

fn on_globe() -> Workspace {
    let workspace = Workspace::new();
    workspace.write("day/technicians.csv", "id,shift,latitude,longitude\nAna,8:00-16:00,1,10\n");
    workspace.write("day/tasks.csv", "id,duration,latitude,longitude\nT1,30,1,10.01\n");
    workspace
}

#[test]
fn a_map_export_follows_the_routing_servers_roads() {
    let workspace = on_globe();
    workspace.run(&format!("solve day --iterations 5 --set osrm=http://{} --out plan.geojson", serve(answer))).exits(0);
    let map: Value = serde_json::from_str(&workspace.read("plan.geojson")).unwrap();
    let line = json!([[10.0, 1.0], [10.5, 1.5], [10.01, 1.0], [10.5, 1.5], [10.0, 1.0]]);
    assert_eq!(map["features"][0]["geometry"]["coordinates"], line);
}

#[test]
fn an_address_server_that_a_file_names_needs_the_users_word() {
    let workspace = addresses::workspace();
    workspace.write("day/settings.csv", format!("setting,value\nnominatim,http://{}\n", serve(answer)));
    workspace.write("day/technicians.csv", "id,shift,latitude,longitude\nAna,8:00-16:00,54.7,2.2\n");
    workspace.write("day/tasks.csv", "id,address,duration\nT1,9 Far Way,30\n");
    workspace.run("convert day --out placed").exits(2).tells("--allow-server sends it the addresses");
    workspace.run("convert day --out placed --allow-server").exits(0);
    assert_eq!(addresses::column(&workspace.read("placed/tasks.csv"), "located"), ["exact"]);
}

/// Only there does a variable stand for the system's store.
#[cfg(target_os = "linux")]
#[test]
fn a_companys_own_authority_is_trusted_once_the_system_trusts_it() {
    let mut authority = rcgen::CertificateParams::default();
    authority.is_ca = rcgen::IsCa::Ca(rcgen::BasicConstraints::Unconstrained);
    authority.distinguished_name.push(rcgen::DnType::CommonName, "A made-up company");
    let authority = rcgen::CertifiedIssuer::self_signed(authority, rcgen::KeyPair::generate().unwrap()).unwrap();
    let key = rcgen::KeyPair::generate().unwrap();
    let certificate =
        rcgen::CertificateParams::new(["127.0.0.1".to_owned()]).unwrap().signed_by(&key, &authority).unwrap();
    let key = PrivateKeyDer::try_from(key.serialize_der()).unwrap();
    let config = Arc::new(
        ServerConfig::builder_with_provider(default_provider().into())
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_no_client_auth()
            .with_single_cert(vec![certificate.der().clone()], key)
            .unwrap(),
    );
    let address = serve(move |stream| answer(StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), stream)));

    let workspace = on_globe();
    let with_store = |certificates: String| {
        workspace.write("store.pem", certificates);
        let mut command = workspace.command(&format!("solve day --iterations 5 --set osrm=https://{address}"));
        Ran::from(
            command.env("SSL_CERT_FILE", workspace.path("store.pem")).env_remove("SSL_CERT_DIR").output().unwrap(),
        )
    };
    with_store(String::new()).exits(2).tells("certificate");
    with_store(authority.pem()).exits(0).prints("Travel 10 min");
}

#[test]
fn a_server_is_reached_through_the_systems_proxy() {
    // It opens every tunnel to itself, so nothing goes to the address that the command names.
    let proxy = serve(|mut stream| {
        BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").ok();
        answer(stream);
    });
    let workspace = on_globe();
    let mut command = workspace.command("solve day --iterations 5 --set osrm=http://127.0.0.2:9");
    command.env_remove("NO_PROXY").env_remove("no_proxy").env("ALL_PROXY", format!("http://{proxy}"));
    Ran::from(command.output().unwrap()).exits(0).prints("Travel 10 min");
}
