"""A mixture's rows at x = 0 and 1 are compared with the literature on the pure liquids."""

SALT = "[C2mim][EtSO4]"


def test_the_ends_of_a_mixture_are_compared_with_other_sources(db, tmp_path):
    pure, mixed = tmp_path / "pure.csv", tmp_path / "mixed.csv"
    pure.write_text(f"IL,T/K,ρ/kg m-3\n{SALT},288.15,1244.4\n{SALT},308.15,1230.8\n")
    rows = [f"ethanol,{SALT},{x},298.15,{rho}" for x, rho in ((0, 1238.9), (0.5, 1150), (1, 785))]
    mixed.write_text("\n".join(["component 1,component 2,x1,T/K,ρ/kg m-3", *rows]))
    db.ingest(pure, citation="Earlier")
    db.ingest(mixed, citation="Later")
    db.curate()
    page = db.report(source="Later")
    assert "2 of pure liquids and 1 of liquid mixtures" in page
    assert "+0.11" in page  # 1238.9 against the line's 1237.6
