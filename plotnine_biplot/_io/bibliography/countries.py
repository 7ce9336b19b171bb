"""Countries by their ISO 3166 codes, and the other names that databases give them."""

# code=name/other name/...; states that no longer exist are kept, for older papers.
_TABLE = """
AD=Andorra; AE=United Arab Emirates/U Arab Emirates; AF=Afghanistan;
AG=Antigua and Barbuda/Antigua & Barbu; AI=Anguilla; AL=Albania; AM=Armenia;
AN=Netherlands Antilles/Neth Antilles; AO=Angola; AQ=Antarctica; AR=Argentina; AS=American Samoa;
AT=Austria; AU=Australia; AW=Aruba; AX=Åland Islands; AZ=Azerbaijan;
BA=Bosnia and Herzegovina/Bosnia & Herceg; BB=Barbados; BD=Bangladesh; BE=Belgium;
BF=Burkina Faso; BG=Bulgaria; BH=Bahrain; BI=Burundi; BJ=Benin; BL=Saint Barthelemy; BM=Bermuda;
BN=Brunei/Brunei Darussalam; BO=Bolivia; BQ=Caribbean Netherlands; BR=Brazil; BS=Bahamas;
BT=Bhutan; BV=Bouvet Island; BW=Botswana; BY=Belarus/Byelarus; BZ=Belize; CA=Canada;
CC=Cocos (Keeling) Islands;
CD=Democratic Republic of the Congo/Dem Rep Congo/Democratic Republic Congo/Zaire;
CF=Central African Republic/Cent Afr Republ; CG=Congo/Rep Congo; CH=Switzerland;
CI=Côte d'Ivoire/Cote Ivoire/Ivory Coast; CK=Cook Islands; CL=Chile; CM=Cameroon;
CN=China/Peoples R China/People's Republic of China/PR China; CO=Colombia; CR=Costa Rica;
CS=Czechoslovakia; CU=Cuba; CV=Cabo Verde/Cape Verde; CW=Curaçao; CX=Christmas Island; CY=Cyprus;
CZ=Czechia/Czech Republic; DE=Germany/Fed Rep Ger/Ger Dem Rep/West Germany/East Germany;
DJ=Djibouti; DK=Denmark; DM=Dominica; DO=Dominican Republic/Dominican Rep; DZ=Algeria; EC=Ecuador;
EE=Estonia; EG=Egypt; EH=Western Sahara; ER=Eritrea; ES=Spain; ET=Ethiopia; FI=Finland; FJ=Fiji;
FK=Falkland Islands/Falkland Island/Falkland Islands (Malvinas);
FM=Micronesia/Federated States of Micronesia; FO=Faroe Islands; FR=France; GA=Gabon;
GB=United Kingdom/UK/England/Scotland/Wales/North Ireland/Northern Ireland/Great Britain;
GD=Grenada; GE=Georgia/Rep of Georgia; GF=French Guiana; GG=Guernsey; GH=Ghana; GI=Gibraltar;
GL=Greenland; GM=Gambia; GN=Guinea; GP=Guadeloupe; GQ=Equatorial Guinea/Equat Guinea; GR=Greece;
GS=South Georgia and the South Sandwich Islands; GT=Guatemala; GU=Guam; GW=Guinea-Bissau;
GY=Guyana; HK=Hong Kong; HM=Heard Island and McDonald Islands; HN=Honduras; HR=Croatia; HT=Haiti;
HU=Hungary; ID=Indonesia; IE=Ireland; IL=Israel; IM=Isle of Man; IN=India;
IO=British Indian Ocean Territory; IQ=Iraq; IR=Iran; IS=Iceland; IT=Italy; JE=Jersey; JM=Jamaica;
JO=Jordan; JP=Japan; KE=Kenya; KG=Kyrgyzstan; KH=Cambodia; KI=Kiribati; KM=Comoros;
KN=Saint Kitts and Nevis/St Kitts & Nevi; KP=North Korea; KR=South Korea/Korea/Republic of Korea;
KW=Kuwait; KY=Cayman Islands; KZ=Kazakhstan; LA=Laos; LB=Lebanon; LC=Saint Lucia/St Lucia;
LI=Liechtenstein; LK=Sri Lanka; LR=Liberia; LS=Lesotho; LT=Lithuania; LU=Luxembourg; LV=Latvia;
LY=Libya/Libyan Arab Jamahiriya; MA=Morocco; MC=Monaco; MD=Moldova; ME=Montenegro;
MF=Saint Martin; MG=Madagascar; MH=Marshall Islands; MK=North Macedonia/Macedonia; ML=Mali;
MM=Myanmar/Burma; MN=Mongolia; MO=Macao/Macau; MP=Northern Mariana Islands; MQ=Martinique;
MR=Mauritania; MS=Montserrat; MT=Malta; MU=Mauritius; MV=Maldives; MW=Malawi; MX=Mexico;
MY=Malaysia; MZ=Mozambique; NA=Namibia; NC=New Caledonia; NE=Niger; NF=Norfolk Island; NG=Nigeria;
NI=Nicaragua; NL=Netherlands/The Netherlands; NO=Norway; NP=Nepal; NR=Nauru; NU=Niue;
NZ=New Zealand; OM=Oman; PA=Panama; PE=Peru; PF=French Polynesia;
PG=Papua New Guinea/Papua N Guinea; PH=Philippines; PK=Pakistan; PL=Poland;
PM=Saint Pierre and Miquelon; PN=Pitcairn; PR=Puerto Rico; PS=Palestine/State of Palestine;
PT=Portugal; PW=Palau; PY=Paraguay; QA=Qatar; RE=Réunion; RO=Romania; RS=Serbia;
RU=Russia/Russian Federation; RW=Rwanda; SA=Saudi Arabia; SB=Solomon Islands; SC=Seychelles;
SD=Sudan; SE=Sweden; SG=Singapore; SH=Saint Helena; SI=Slovenia; SJ=Svalbard and Jan Mayen;
SK=Slovakia; SL=Sierra Leone; SM=San Marino; SN=Senegal; SO=Somalia; SR=Suriname; SS=South Sudan;
ST=Sao Tome and Principe/Sao Tome & Prin; SU=Soviet Union/USSR; SV=El Salvador; SX=Sint Maarten;
SY=Syria/Syrian Arab Republic; SZ=Eswatini/Swaziland; TC=Turks and Caicos Is; TD=Chad;
TF=French S. Terr.; TG=Togo; TH=Thailand; TJ=Tajikistan; TK=Tokelau; TL=Timor-Leste/East Timor;
TM=Turkmenistan; TN=Tunisia; TO=Tonga; TR=Türkiye/Turkey;
TT=Trinidad and Tobago/Trinidad Tobago/Trinid & Tobago; TV=Tuvalu; TW=Taiwan; TZ=Tanzania;
UA=Ukraine; UG=Uganda; UM=US minor outlying islands;
US=United States/USA/United States of America; UY=Uruguay; UZ=Uzbekistan;
VA=Vatican City/Vatican/Holy See; VC=Saint Vincent and the Grenadines/St Vincent; VE=Venezuela;
VG=British Virgin Islands/Virgin Islands (British); VI=US Virgin Islands/Virgin Islands (U.S.);
VN=Vietnam; VU=Vanuatu; WF=Wallis and Futuna; WS=Samoa; XK=Kosovo; YE=Yemen; YT=Mayotte;
YU=Yugoslavia; YY=Serbia and Montenegro/Serbia Monteneg; ZA=South Africa; ZM=Zambia; ZW=Zimbabwe;
"""

_ENTRIES = [entry.strip().split("=") for entry in _TABLE.split(";")[:-1]]

#: Each country's names by its code, the usual one first.
COUNTRIES = {code: names.split("/") for code, names in _ENTRIES}
