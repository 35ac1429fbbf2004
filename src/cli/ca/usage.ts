export const CA_USAGE = `tinguin ca [--data DIR] [--port N] [--host H] [--url ORIGIN] [--name NAME] [POLICY]
    Runs a certificate authority. With DATABASE_URL it uses PostgreSQL, and else SQLite in --data.
    TINGUIN_CA_PASSPHRASE encrypts its key.
    --data           ./tinguin-ca by default
    --port, --host   4102 and 127.0.0.1 by default
    --url            its public origin, which certificates name for the CRL
    --name           its name, at the first start
    --auto-approve   person or site: these registrations do not wait for the operator
    --hold-renewals  renewals wait for the operator
    --max-days       the longest validity that needs no operator; 825 by default
    --rate           calls a minute for each address; 300 by default
    --proxies        how many proxies in front of it add to X-Forwarded-For; none by default
    --behind-proxy   the same as --proxies 1

tinguin ca COMMAND [--data DIR]
    The operator's commands. They work on the database, whether or not the authority runs.
    list                                  what waits for a decision
    approve ID [--status S] [--note TEXT] S is point-and-click, electronic (the default) or notary
    reject ID [--note TEXT]
    search [NAME*]                        issued certificates
    revoke SERIAL [--reason R]            such as keyCompromise or superseded
    log                                   every decision
    certify FILE [--kind person|site|authority] [--field NAME=VALUE]... [--days N]
                                          prints a certificate for a PKCS#10 request
    request                               prints its own request, for another authority
    install FILE                          takes the chain that the other has issued
    token                                 replaces the operator token`;
