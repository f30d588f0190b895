/** The words on the player's controls, in English and Russian. */

import { preference } from './preferences.js';

const STRINGS = {
  story: ['Story', 'Описание'],
  stats: ['Status', 'Состояние'],
  actions: ['Actions', 'Действия'],
  objects: ['Objects', 'Предметы'],
  picture: ['Picture', 'Картинка'],
  side: ['Side panes', 'Боковые панели'],
  command: ['Command', 'Команда'],
  resizeSide: ['Size of the side panes', 'Размер боковых панелей'],
  resizeActions: ['Height of the actions', 'Высота списка действий'],
  enlarge: ['Enlarge the side panes', 'Развернуть боковые панели'],
  openPicture: ['Open the picture', 'Открыть картинку'],
  fullSize: ['Full size', 'Полный размер'],
  up: ['Scroll up', 'Прокрутить вверх'],
  down: ['Scroll down', 'Прокрутить вниз'],
  undo: ['Undo', 'Отменить ход'],
  inputLine: ['Input line', 'Строка ввода'],
  save: ['Save', 'Сохранить'],
  load: ['Load', 'Загрузить'],
  menu: ['Menu', 'Меню'],
  stop: ['Stop the running code', 'Прервать выполнение'],
  ok: ['OK', 'ОК'],
  cancel: ['Cancel', 'Отмена'],
  close: ['Close', 'Закрыть'],
  message: ['Message', 'Сообщение'],
  resume: ['You have played this game before.', 'Вы уже играли в эту игру.'],
  continue: ['Continue', 'Продолжить'],
  newGame: ['New game', 'Новая игра'],
  loadForeign: [
    'This save is from another game, or from another version of this one. It may not work.',
    'Это сохранение от другой игры или другой её версии. Оно может работать неправильно.',
  ],
  loadAnyway: ['Load anyway', 'Всё равно загрузить'],
  restart: ['Restart', 'Начать заново'],
  restartQuestion: ['Start again from the beginning?', 'Начать игру сначала?'],
  quit: ['Quit', 'Выйти'],
  ended: ['The game has closed. You can close this tab.', 'Игра закрыта. Вкладку можно закрыть.'],
  slot: ['Slot', 'Ячейка'],
  quickSlot: ['Quick save', 'Быстрое сохранение'],
  autoSlot: ['Autosave', 'Автосохранение'],
  earlierSlot: ['Earlier autosave', 'Прежнее автосохранение'],
  overwriteQuestion: ['Replace this save?', 'Заменить это сохранение?'],
  overwrite: ['Overwrite', 'Заменить'],
  empty: ['empty', 'пусто'],
  export: ['Export', 'Экспорт'],
  import: ['Import a file…', 'Импорт из файла…'],
  otherSaves: ['Other saves…', 'Другие сохранения…'],
  noOtherSaves: ['There are no other saves.', 'Других сохранений нет.'],
  mayNotLast: ['This browser may not keep saves for long', 'Этот браузер может недолго хранить сохранения'],
  exportThem: ['to be safe, export them from Load', 'для надёжности экспортируйте их в окне «Загрузить»'],
  exportAdvice: [
    'This browser may clear these saves. Export the ones that matter.',
    'Этот браузер может стереть эти сохранения. Важные лучше экспортировать.',
  ],
  theme: ['Theme', 'Тема'],
  auto: ['automatic', 'авто'],
  light: ['light', 'светлая'],
  dark: ['dark', 'тёмная'],
  sound: ['Sound', 'Звук'],
  on: ['on', 'включён'],
  off: ['off', 'выключен'],
  volume: ['Volume', 'Громкость'],
  textSize: ['Text size', 'Размер текста'],
  copyWalkthrough: ['Copy walkthrough', 'Скопировать прохождение'],
  walkthrough: ['Walkthrough', 'Прохождение'],
  aboutWalkthrough: [
    'It plays all of this game again, and has whatever you have typed. Send it to the author with a report of a bug.',
    'По нему игру можно повторить ход за ходом; в нём есть всё, что вы вводили. Приложите его к сообщению об ошибке.',
  ],
  copy: ['Copy', 'Скопировать'],
  copied: ['Copied', 'Скопировано'],
  download: ['Download', 'Скачать'],
  language: ['Language', 'Язык'],
  en: ['English', 'English'],
  ru: ['Русский', 'Русский'],
  keys: [
    '1–9 run actions. F5 and F9 quick save and load. Ctrl-Z undoes a move. Space skips a pause.',
    '1–9 — действия. F5 и F9 — быстрое сохранение и загрузка. Ctrl-Z отменяет ход. Пробел пропускает паузу.',
  ],
  saved: ['Saved', 'Сохранено'],
  loadFailed: ['Could not load', 'Не удалось загрузить'],
  cannotStart: ['The game could not start in this browser', 'Игра не запустилась в этом браузере'],
  keepWaiting: [
    "The game's code has been running for a long time. Keep waiting? Cancel stops it.",
    'Код игры выполняется уже долго. Подождать ещё? «Отмена» прервёт его.',
  ],
  undone: ['The browser could not finish this move, so it was undone', 'Браузер не смог закончить этот ход, и он отменён'],
  notStored: [
    'The browser will not keep new saves. They last until this tab closes, so export them from Load. The reason',
    'Браузер не записывает новые сохранения. Они пропадут с закрытием вкладки: экспортируйте их в окне «Загрузить». Причина',
  ],
  otherTab: ['This game is open in another tab', 'Эта игра открыта в другой вкладке'],
  sharedSaves: ['the two share their slots, and each has its own autosave', 'ячейки у них общие, а автосохранение у каждой своё'],
  keepOffline: ['Download to play offline', 'Скачать для игры без сети'],
  downloading: ['Downloading…', 'Скачивание…'],
  keptOffline: ['The game now plays offline', 'Теперь игра работает без сети'],
  notKeptOffline: ['Could not download the game', 'Не удалось скачать игру'],
  licences: ['Licences', 'Лицензии'],
};

/** @typedef {keyof typeof STRINGS} Phrase */

/** @param {string[]} words in English and in Russian */
export const inLanguage = (words) => words[preference('language') === 'ru' ? 1 : 0];

/** @param {Phrase} phrase */
export const say = (phrase) => inLanguage(STRINGS[phrase]);

/** Fills in the elements that name a phrase in `data-qp-text` or `data-qp-label`. */
export function translatePage() {
  document.documentElement.lang = preference('language');
  for (const element of document.querySelectorAll('[data-qp-text]')) {
    element.textContent = say(/** @type {Phrase} */ (element.getAttribute('data-qp-text')));
  }
  for (const element of document.querySelectorAll('[data-qp-label]')) {
    element.ariaLabel = say(/** @type {Phrase} */ (element.getAttribute('data-qp-label')));
    if (element.querySelector(':scope > svg')) element.setAttribute('title', element.ariaLabel);
  }
}
