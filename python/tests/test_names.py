import pandas as pd
import pytest

import tplex
from support import CLIQUES, meeting


@pytest.mark.parametrize("name", ["a,b", "a=b", 'say "x=1", twice', '"a"'])
def test_a_name_in_a_list_or_a_dict_is_kept_exactly(name):
    study = tplex.Database("study.tplex")
    data = pd.concat([meeting("ab"), meeting("cd")]).rename(columns={"u": name}).assign(other="x")
    study.ingest(data, columns={"u": name, "v": "v"})
    study.annotate(pd.DataFrame({"vertex": ["a", "c"], name: ["1,2=3", "4"]}))
    assert list(tplex.find(study, **CLIQUES, where={name: "1,2=3"}, show=[name])[name]) == [["1,2=3", None]]
