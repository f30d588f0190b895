//! The kernels as a Rust programmer would write them: the speed limit for compiled QSP.

use std::collections::HashMap;
use std::fmt::Write;
use std::hint::black_box;

fn next(seed: i32) -> i32 {
    (seed * 75 + 74) % 65537
}

fn arithmetic(size: i32) -> String {
    let (mut longest, mut total) = (0, 0);
    for mut n in 1..=size {
        let mut steps = 0;
        while n != 1 {
            n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
            steps += 1;
        }
        total += steps;
        longest = longest.max(steps);
    }
    format!("{longest} {total}")
}

fn jumps(size: i32) -> String {
    let (mut seed, mut high, mut low) = (12345, 0, 0);
    for _ in 0..size {
        seed = next(seed);
        match seed {
            _ if seed % 3 == 0 => {}
            32769.. => high += 1,
            _ => low += seed % 7,
        }
    }
    format!("{high} {low} {seed}")
}

fn sieve(rounds: i32) -> String {
    let mut total = 0;
    for _ in 0..rounds {
        let mut composite = black_box(vec![0; 50001]);
        for i in 2..=50000 {
            if composite[i] == 0 {
                total += 1;
                (i * 2..=50000).step_by(i).for_each(|j| composite[j] = 1);
            }
        }
    }
    total.to_string()
}

fn sort(size: i32) -> String {
    let mut a: Vec<i32> = std::iter::successors(Some(next(7)), |&s| Some(next(s))).take(size as usize).collect();
    for i in 1..a.len() {
        let (mut j, value) = (i, a[i]);
        while j > 0 && a[j - 1] > value {
            a[j] = a[j - 1];
            j -= 1;
        }
        a[j] = value;
    }
    format!("{} {} {}", a[0], a[a.len() / 2], a[a.len() - 1])
}

fn fib(n: i32) -> i32 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

fn dispatch(turns: i32) -> String {
    let (mut hp, mut gold, mut mood, mut days) = (100, 0, 50, 0);
    for turn in 0..turns {
        hp = (hp - turn % 7).max(0);
        gold = (gold + turn % 11) % 100000;
        if hp < 20 {
            days += 1;
            hp = (hp + 60).min(100);
        }
        mood = if turn % 5 != 0 { (mood + 3).min(100) } else { (mood - 15).max(0) };
    }
    format!("{hp} {gold} {mood} {days}")
}

fn keys(size: i32) -> String {
    let stems = ["Меч", "щит", "Potion", "ring", "СВИТОК"].map(str::to_lowercase);
    let (mut stock, mut item) = (HashMap::<String, i32>::new(), String::new());
    let (mut seed, mut weight) = (1, 0);
    for _ in 0..size {
        seed = next(seed);
        item.clear();
        write!(item, "{}_{}", stems[seed as usize % 5], seed % 199).unwrap();
        let count = match stock.get_mut(&item) {
            Some(count) => count,
            None => stock.entry(item.clone()).or_default(),
        };
        *count += 1;
        weight += *count % 3;
    }
    format!("{} {} {weight} {size}", stock.len(), stock["меч_7"])
}

fn grid(rounds: i32) -> String {
    let cells = (0..60).flat_map(|x| (0..60).map(move |y| (x, y)));
    let open: HashMap<(i32, i32), bool> = cells.map(|(x, y)| ((x, y), (x * 7 + y * 13) % 9 != 4)).collect();
    let mut total = 0;
    for _ in 0..rounds {
        let (mut distance, mut queue, mut head) = (HashMap::from([((0, 0), 1)]), vec![(0, 0)], 0);
        while let Some(&(x, y)) = queue.get(head) {
            for to in [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)] {
                if open.get(&to) == Some(&true) && !distance.contains_key(&to) {
                    distance.insert(to, distance[&(x, y)] + 1);
                    queue.push(to);
                }
            }
            head += 1;
        }
        total += distance.get(&(59, 59)).unwrap_or(&0) + queue.len();
    }
    total.to_string()
}

fn text(rounds: i32) -> String {
    let source = "Старый маяк светит над холодным морем, and the keeper sleeps. ".repeat(40);
    let mut total = 0;
    for _ in 0..rounds {
        let mut out = String::new();
        for char in black_box(&source).chars() {
            match char {
                ' ' => total += 1,
                _ if "аеиоуыaeiou".contains(char) => out.extend(char.to_uppercase()),
                _ => out.push(char),
            }
        }
        total += out.replace("мО", "#").chars().count();
    }
    total.to_string()
}

/// What the kernel prints. None if it has no such version.
pub fn run(kernel: &str, size: i32) -> Option<String> {
    Some(match kernel {
        "arithmetic" => arithmetic(size),
        "jumps" => jumps(size),
        "sieve" => sieve(size),
        "sort" => sort(size),
        "calls" => fib(size).to_string(),
        "dispatch" => dispatch(size),
        "keys" => keys(size),
        "grid" => grid(size),
        "text" => text(size),
        _ => return None,
    })
}
