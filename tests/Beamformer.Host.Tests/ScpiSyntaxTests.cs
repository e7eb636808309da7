namespace Beamformer.Host.Tests;

public sealed class ScpiSyntaxTests : SocketTest
{
    [Fact]
    public async Task Every_spelling_of_a_setting_means_the_same()
    {
        (string Sent, string Answer)[] cases =
        [
            ("FREQ 2.2GHZ;FREQ?", "2200000000"),
            ("source:frequency:cw 1800 mhz;cw?", "1800000000"),
            (":SOUR1:FREQ +.19E+10;:FREQ?", "1900000000"),
            ("FREQ 2000 MAHZ;FREQ?\r", "2000000000"),
            ("FREQ MIN;FREQ?;FREQ? MAX;FREQ? DEF", "1700000000;2200000000;1950000000"),
            ("BEAM:DIR 60 DEG , -30;*CLS;ORD #H5;:BEAM1:DIR?;ORDER?", "60,-30;5"),
            ("BEAM:DIR 0 RAD,500 MDEG;DIR?", "0,0.5"),
            ("BEAM:ORD #B11;ORD?;ORD #Q4;ORD?;ORD? MAX", "3;4;200"),
            ("SCAN:DWEL 2 MS;DWEL?", "0.002"),
            ("COMP asymptotic;COMP?", "ASYM"),
            ("PRES:SAVE 'it''s; #15 \"a\"';CAT?", "\"it's; #15 \"\"a\"\"\""),
            ("SYST:VERS?;*TST?;*WAI;*OPC?", "1999.0;0;1"),
        ];
        foreach (var (sent, answer) in cases)
        {
            Assert.Equal((sent, answer), (sent, await Scpi.Ask(sent)));
            await Scpi.Do("");
        }

        Assert.Matches(@"^Beamformer,Test east,0,[\d.]+$", await Scpi.Ask("*idn?"));
    }

    [Fact]
    public async Task Each_mistake_has_its_standard_code_and_no_answer()
    {
        (string Sent, int Code)[] cases =
        [
            ("FREQ \u00ff", -101),
            ("FREQ,1", -102),
            ("BEAM:DIR 1 2", -103),
            ("FREQ 'a'", -104),
            ("*IDN? 1", -108),
            ("BEAM:DIR 1", -109),
            ("BEAM:DIR 1,", -109),
            ("FREQU?", -113),
            ("BEAM:DIR 1,2;BEAM:ORD 3", -113),
            ("NOPE;:OUTP ON", -113),
            ("BEAM3:ORD?", -114),
            ("BEAM0:DIR 1,2", -114),
            ("FREQ2 2e9", -114),
            ("FREQ 2 DEG", -131),
            ("BEAM:ORD 3 HZ", -138),
            ("PRES:SAVE \"a", -151),
            ("WEIG #0", -161),
            ("WEIG #14\u0001\n\u0002\u0003", -161),
            ("BEAM:DEL", -221),
            ("INIT", -221),
            ("FREQ 9 GHZ", -222),
            ("FREQ 1e999999999999", -222),
            ("BEAM:MODE 2,3", -222),
            ("OUTP MAYBE", -224),
            ("COMM '{'", -224),
            ("PRES:REC 'none'", -256),
            ($"OUTP ON;{new string(' ', 70_000)}", -363),
        ];
        foreach (var (sent, code) in cases)
        {
            Assert.Matches($"^{code},\"[ -~]+\"$", await Scpi.Ask($"{sent}\nSYST:ERR?"));
            await Scpi.Do("");
        }

        Assert.Equal("-113,\"Undefined header;FREQU\"", await Scpi.Ask("FREQU 1\nSYST:ERR:NEXT?"));
        await SeeChipsSafe();
    }

    [Fact]
    public async Task The_error_queue_is_bounded_and_each_client_has_its_own()
    {
        Assert.Equal("32", await Scpi.Ask(string.Concat(Enumerable.Repeat("NOPE\n", 40)) + "*RST;SYST:ERR:COUN?"));
        using var other = Connect("SCPI");
        await other.Do("");
        Assert.EndsWith("NOPE\",-350,\"Queue overflow\"", await Scpi.Ask("SYST:ERR:ALL?"));
        await Scpi.Do("");
    }

    [Fact]
    public async Task The_status_byte_sums_up_its_registers()
    {
        Assert.Equal("128;0;1", await Scpi.Ask("*ESR?;*ESR?;*OPC;*ESR?"));
        Assert.Equal("100", await Scpi.Ask("*ESE 48;*SRE 96;FREQ 1;NOPE\n*STB?"));
        Assert.Equal("48;32;48;20", await Scpi.Ask("*ESE?;*SRE?;*ESR?;*STB?"));
        Assert.Equal("128;256;256;0", await Scpi.Ask("*CLS;STAT:OPER:ENAB 256;:OUTP ON;*STB?;STAT:OPER:COND?;EVEN?;EVEN?"));

        await Api.Ok("PUT", "scan", $$"""{ "steps": [{{ApiClient.Pencil(1, 2)}}] }""");
        await Api.UntilState("active");
        Assert.Equal("8", await Scpi.Ask("STAT:OPER?"));
        Assert.Equal("1024;0", await Scpi.Ask("BEAM:ORD 30;:STAT:PRES;QUES:COND?;:STAT:OPER:ENAB?"));
    }

    [Fact]
    public async Task Commands_may_share_a_segment_or_come_a_byte_at_a_time()
    {
        Assert.Equal("0", await Scpi.Ask("*CLS\n*ESR?"));
        foreach (var letter in "*CLS\n*ESR?\n")
        {
            Scpi.Send($"{letter}");
        }

        Assert.Equal("0\n", await Scpi.Read(2));
    }

    [Fact]
    public async Task A_block_that_holds_line_feeds_goes_both_ways_and_the_next_query_gets_its_own_answer()
    {
        var block = "#41472" + string.Concat(Enumerable.Repeat("?\n;\"\n#19", 184));
        await Scpi.Do($"WEIG {block}");
        Scpi.Send("WEIG?\n");
        Assert.Equal($"{block}\n", await Scpi.Read(block.Length + 1));
        Assert.Equal("1", await Scpi.Ask("*OPC?"));
    }

    [Fact]
    public void Every_header_is_in_the_manual()
    {
        var manual = File.ReadAllText(Repository.PathOf("docs/scpi.md"));
        Assert.All(Host.Scpi.ScpiConversation.Commands.Headers, header =>
            Assert.Contains(
                header
                    .Replace("[SOURce:]", "")
                    .Replace("#", "<n>")
                    .Replace("STATus:QUEStionable", "")
                    .Replace("STATus:OPERation", "")
                    .TrimEnd('?'),
                manual
            )
        );
    }
}
