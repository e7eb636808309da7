using System.Text.Json;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Tests;

/// <summary>Start-up, reading, and the faults of the silicon.</summary>
public class Adar1000ChipTests
{
    [Fact]
    public void Start_up_writes_no_external_bias_unless_it_is_given_and_reads_nothing_without_readback()
    {
        var rig = new Adar1000Rig(Adar1000Rig.Settings with { Readback = false }) { StuckMiso = 0xFF }.Started();
        Assert.Empty(rig.Temperatures());
        Assert.Equal(
            "000081 000024 083100 040102 040055 240102 240055 440102 440055 640102 640055 083860 083408 083555 08362D 083706",
            string.Join(' ', rig.Sent)
        );
    }

    [Fact]
    public void The_boards_bias_and_switch_settings_reach_their_registers()
    {
        var rig = new Adar1000Rig(
            Adar1000Rig.Settings with
            {
                Adar1000 = new()
                {
                    PaBias = new() { OnV = -1.88, OffV = -4.8 },
                    LnaBias = new() { OnV = -0.94, OffV = -2 },
                    SwitchDriver = true,
                    SwitchPinBit = 1,
                    RxBiasCode = 22,
                },
            }
        ).Started();
        Assert.Contains(
            "082CFF 082D6A 0846FF 0847FF 0848FF 0849FF 084A6A 0830D0 082964 082A64 082B64 082C64 082D32 083408 083516",
            string.Join(' ', rig.Sent)
        );
        Assert.Contains("0:0831D2", Rig.Describe(rig.Encode([.. rig.Wiring.SafeCodes], SignalPath.Transmit).Commit));
        Assert.Contains("0:0831B0", Rig.Describe(rig.Encode([.. rig.Wiring.SafeCodes], SignalPath.Receive).Commit));
    }

    [Fact]
    public void The_vendors_worked_example_gives_45_degrees_at_full_gain_only_once_loaded()
    {
        var rig = new Adar1000Rig();
        rig.Send("000081 003860 002E7F 003120 0010FF 001436 001535");
        Assert.NotEqual(new(16, 0), rig.Simulator.Codes()[0]);
        rig.Send("002801");
        Assert.Equal(new(16, 0), rig.Simulator.Codes()[0]);
    }

    [Fact]
    public void Register_0_of_chip_0_reaches_every_chip_and_an_idle_output_spoils_a_read()
    {
        var rig = new Adar1000Rig();
        Assert.Equal(0, rig.Send("000A5A 000018 800A00"));
        Assert.All(rig.Chips, chip => Assert.True(chip.DrivesOutput));
        Assert.Equal(0x5A, rig.Send("200000 400000 600000 800A00"));
    }

    [Fact]
    public void Only_chip_0_heeds_a_reset_and_streams_then_descend()
    {
        var rig = new Adar1000Rig().Started();
        rig.Send("200A77 200081");
        Assert.Equal(0x77, rig.Chips[1].Read(0x00A));
        rig.Send("000081 60111234");
        Assert.NotEqual(0x77, rig.Chips[1].Read(0x00A));
        Assert.Equal(0x34, rig.Chips[3].Read(0x010));
    }

    [Fact]
    public void Ram_drops_a_split_write()
    {
        var rig = new Adar1000Rig().Started();
        rig.Send("1058FF3635 105801 10590203");
        Assert.Equal([0xFF, 0x36, 0x35], Enumerable.Range(0x1058, 3).Select(rig.Chips[0].Read));
    }

    [Fact]
    public void All_four_chips_are_checked_and_streams_still_ascend_after_reads()
    {
        var rig = new Adar1000Rig().Started();
        Assert.Equal(["800A00", "A00A00", "C00A00", "E00A00"], rig.Sent.Where(sent => sent[0] >= '8').Distinct());
        rig.Temperatures();
        Assert.All(rig.Chips, chip => Assert.Equal(0x24, chip.Read(0)));
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void A_stuck_read_line_names_the_chip(byte level)
    {
        var error = Assert.Throws<LinkException>(new Adar1000Rig { StuckMiso = level }.Started);
        Assert.StartsWith($"ADAR1000 chip 0 on select 0 does not answer: its scratchpad read {level:X2}", error.Message);
    }

    [Fact]
    public void Each_reading_is_a_new_conversion()
    {
        var rig = new Adar1000Rig(
            Adar1000Rig.Settings with
            {
                Adar1000 = new() { TemperatureSlopeC = 1.25, TemperatureOffsetC = -150 },
            }
        ).Started();
        rig.Chips[2].TemperatureCode = 156;
        Assert.Equal([145, 145, 156, 145], rig.Temperatures().Select(reading => reading.Code));
        rig.Chips[2].TemperatureCode = 120;
        Assert.Equal(156, rig.Chips[2].Read(0x033));
        var chilled = rig.Temperatures()[2];
        Assert.Equal((2, 120, 0.0), (chilled.Chip, chilled.Code, chilled.TemperatureC));
    }

    [Theory]
    [InlineData("{}", 145, 25)]
    [InlineData("{}", 193, 85)]
    [InlineData("""{ "temperatureSlopeC": 2 }""", 150, 35)]
    [InlineData("""{ "temperatureOffsetC": -120 }""", 150, 30)]
    public void The_scale_is_the_data_sheets_unless_the_board_has_its_own(string board, byte code, double temperatureC)
    {
        var rig = new Adar1000Rig(
            Adar1000Rig.Settings with
            {
                Adar1000 = JsonSerializer.Deserialize<Adar1000Settings>(board, JsonSerializerOptions.Web),
            }
        ).Started();
        rig.Chips[0].TemperatureCode = code;
        Assert.Equal(temperatureC, rig.Temperatures()[0].TemperatureC);
    }

    [Fact]
    public void A_load_pulse_is_lost_unless_eight_clocks_follow_the_one_before()
    {
        var rig = new Adar1000Rig(Adar1000Rig.WithPins(true)).Started();
        rig.Send("001C11 082802 001C22");
        rig.SetPin(6, true);
        rig.SetPin(5, true);
        Assert.Equal(0x11, rig.Chips[0].WorkingGain(0, transmit: true));
        rig.SetPin(5, false);
        rig.Send("FF");
        rig.SetPin(5, true);
        Assert.Equal(0x22, rig.Chips[0].WorkingGain(0, transmit: true));
    }

    [Fact]
    public void A_conversion_that_never_ends_times_out()
    {
        var rig = new Adar1000Rig().Started();
        rig.Chips[1].IsAdcStuck = true;
        Assert.StartsWith("ADAR1000 chip 1 on select 0 did not finish", Assert.Throws<LinkException>(rig.Temperatures).Message);
    }

    [Fact]
    public void A_chip_that_has_lost_power_is_noticed()
    {
        var rig = new Adar1000Rig().Started();
        rig.Chips[3].Reset();
        Assert.StartsWith("ADAR1000 chip 3 on select 0 has lost its set-up", Assert.Throws<LinkException>(rig.Temperatures).Message);
    }

    [Fact]
    public void Chips_wake_in_random_states_and_the_first_frame_sets_every_channel()
    {
        var rig = new Adar1000Rig();
        Assert.True(rig.Simulator.Codes().Distinct().Count() > 20);
        var codes = rig.Wiring.RandomCodes(new Random(1));
        rig.Started().Run(rig.Encode(codes, SignalPath.Transmit));
        Assert.Equal(codes, rig.Simulator.Codes());
    }
}
