"""Packed files, and text in a legacy code page."""

import bz2

import pytest

import wayfare

NAMES = {
    "euc_jp": "東京 大阪 名古屋 横浜 京都 神戸 札幌 福岡",
    "cp932": "東京 大阪 名古屋 横浜 京都 神戸 札幌 福岡",
    "gb18030": "北京 上海 广州 南京 成都 天津 武汉 西安",
    "cp950": "台北 高雄 台中 台南 新竹 基隆 嘉義 花蓮",
    "cp949": "서울 부산 인천 대구 대전 광주 울산 수원",
    "cp1251": "Москва Казань Самара Пермь Омск Тверь",
    "koi8_r": "Москва Казань Самара Пермь Омск Тверь",
    "cp866": "Москва Казань Самара Пермь Омск Тверь",
}


@pytest.mark.filterwarnings("ignore:.*read as")
@pytest.mark.parametrize("page", NAMES)
def test_a_code_page_is_told_from_the_names(write, page):
    first, *others = NAMES[page].split()
    path = write("from,to,cost\n" + "".join(f"{first},{other},1\n" for other in others), encoding=page)
    assert list(wayfare.read(path, one_way=True).places) == [first, *others]


@pytest.mark.parametrize("level", range(1, 10))
def test_bzip2_of_any_level(write, level):
    assert len(wayfare.read(write(bz2.compress(b"from,to,cost\nA,B,1\n", level)), one_way=True).links) == 1
